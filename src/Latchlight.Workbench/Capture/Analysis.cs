using Latchlight.Captures;
using Latchlight.Workbench.Documents;

namespace Latchlight.Workbench;

/// <summary>What the Capture view has open, worked on in the background: a file that is decoded, or firmware that runs.</summary>
internal abstract class Analysis(Upload upload, CaptureSettings settings) : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private Task _work = Task.CompletedTask;

    public Upload Upload => upload;

    public CaptureSettings Settings => settings;

    /// <summary>Tells the page whether it is still looking at the same stretch of time.</summary>
    public int Id { get; protected init; } = Random.Shared.Next();

    /// <summary>Whether the properties below may be read, which is done while holding <see cref="Gate"/>.</summary>
    public virtual bool IsReady => _work.IsCompleted;

    public Lock Gate { get; } = new();

    public double Progress { get; protected set; }

    public IReadOnlyList<Channel> Channels { get; protected set; } = [];

    /// <summary>Present even if no display was recognised, so that a person can tell the pins by eye.</summary>
    public Waveform? Waveform { get; protected set; }

    public DecodeSetup? Setup { get; protected set; }

    /// <summary>Whether any of <see cref="Setup"/> was found from the traffic.</summary>
    public bool IsDetected { get; protected set; }

    public IReadOnlyList<DecodeSetup> Alternatives { get; protected set; } = [];

    public StateList? States { get; protected set; }

    public OutcomeJson Outcome { get; protected set; } = new([]);

    /// <summary>Why the traffic could not be decoded to its end.</summary>
    public Refusal? Problem { get; protected set; }

    /// <summary>A new analysis of the same upload. This analysis must have been stopped.</summary>
    public abstract Analysis Repeat(CaptureSettings corrected);

    public void Start() => _work = Task.Factory.StartNew(() => Attempt(() => Work(_stop.Token)), TaskCreationOptions.LongRunning);

    public virtual async Task Stop()
    {
        await _stop.CancelAsync();
        await _work;
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        Waveform?.Dispose();
        _stop.Dispose();
    }

    protected abstract void Work(CancellationToken stop);

    /// <summary>Takes one step of the work. If it fails, the first cause is kept for the page.</summary>
    protected void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error)
        {
            // An IOException is a full disk, which is no bug either.
            Problem ??= error is IUserError or IOException ? Refusal.Of(error) : Refusal.OfBug(error);
        }
    }
}
