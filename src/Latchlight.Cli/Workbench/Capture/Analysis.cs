using Latchlight.Captures;

namespace Latchlight.Cli.Workbench;

/// <summary>
/// One decoding of an upload, in the background. What it found may be read once <see cref="Work"/> is complete.
/// </summary>
internal sealed class Analysis : IProgress<double>, IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private int _passesDone, _passes = 2;

    /// <summary>Starts the work, taking over an earlier analysis's waveform in case it serves again.</summary>
    public Analysis(Upload upload, DecodeOptions options, double? sampleRate, Analysis? earlier = null)
    {
        (Upload, Options, SampleRate) = (upload, options, sampleRate);
        if (earlier is not null && earlier.SampleRate == sampleRate)
            (Waveform, earlier.Waveform) = (earlier.Waveform, null);
        Work = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
    }

    public Upload Upload { get; }

    public DecodeOptions Options { get; }

    public double? SampleRate { get; }

    public Task Work { get; }

    public double Progress { get; private set; }

    public Capture? Capture { get; private set; }

    /// <summary>Present even if no display was recognised, so that a person can tell the pins by eye.</summary>
    public Waveform? Waveform { get; private set; }

    public CaptureDecoder? Decoder { get; private set; }

    public StateList? States { get; private set; }

    public IReadOnlyList<Finding> Findings { get; private set; } = [];

    public string? Problem { get; private set; }

    void IProgress<double>.Report(double value) => Progress = (_passesDone + value) / _passes;

    public async Task Stop()
    {
        await _stop.CancelAsync();
        await Work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Capture?.Dispose();
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        Waveform?.Dispose();
        _stop.Dispose();
    }

    private void Run()
    {
        Attempt(() => Capture = Upload.Open(new() { SampleRateHertz = SampleRate, Progress = this }, _stop.Token));
        if (Capture is not { } capture)
            return;
        Attempt(() => Decoder = new(capture, Options, _stop.Token));
        Attempt(() => Draw(capture));
        if (Decoder is not { } decoder)
            return;
        States = new(decoder.Setup.Panel);
        Attempt(() => Findings = decoder.Run(States.Add, _stop.Token).Findings);
    }

    private void Draw(Capture capture)
    {
        // A simulator's dump may have thousands of channels. The display's own come first.
        Channel[] wanted = [.. (Decoder?.Setup.Pins.Values ?? []).Union(capture.Channels).Take(Waveform.MaxChannels)];
        if (Waveform is { } old && wanted.All(channel => old.Channels.Any(drawn => drawn.Index == channel.Index)))
        {
            _passes = 1;
            return;
        }

        Waveform?.Dispose();
        Waveform = null;
        Waveform = Waveform.Record(capture, wanted, _stop.Token);
        _passesDone = 1;
    }

    private void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is InputException or ArgumentException or IOException)
        {
            Problem ??= Upload.Explain(error);
        }
    }
}
