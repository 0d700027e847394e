using System.Diagnostics;
using System.Runtime.InteropServices;
using Latchlight.Captures;
using Latchlight.Workbench.Documents;

namespace Latchlight.Workbench;

/// <summary>Uploaded firmware, running in real time until it is stopped or nobody is watching.</summary>
internal sealed class FirmwareAnalysis : Analysis
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(20);

    /// <summary>A run that has fallen further behind than this goes on from where it is, and does not race to catch up.</summary>
    private static readonly TimeSpan MaxLag = TimeSpan.FromMilliseconds(200);

    private readonly FirmwareRun _run;
    private readonly PushButtons _buttons;
    private readonly List<PinStep> _newSteps = [];
    private long _lastWatched = Stopwatch.GetTimestamp();

    /// <exception cref="InputException">The file is damaged, or is not firmware for an Uno.</exception>
    public FirmwareAnalysis(Upload upload, CaptureSettings settings)
        : base(upload, settings)
    {
        if (upload.Rewind() is not [var (file, name)])
            throw new BadRequestException("Firmware is one file. Open only the .elf, or only the .hex.");
        Dictionary<string, string>? pins = settings.Decoding.Pins?.ToDictionary(pin => pin.Key, pin => PinName(pin.Value));
        _run = new(file, name, new() { Display = settings.Decoding with { Pins = pins, IsLive = true } });
        _buttons = new(_run);
        _run.PinsChanged += steps => _newSteps.AddRange(steps);
        _run.StateChanged += AddState;
        Waveform = new(FirmwareRun.PinNames);
        Channels = Waveform.Channels;
    }

    /// <summary>How long the run goes on after the last call of <see cref="Watch"/>.</summary>
    public TimeSpan MaxUnwatched { get; init; } = Limits.UnwatchedRun;

    public override bool IsReady => true;

    public bool IsRunning { get; private set; } = true;

    /// <summary>Why the run ended by itself.</summary>
    public string? StoppedBecause { get; private set; }

    /// <summary>The pins that a push button to ground would work on.</summary>
    public IEnumerable<string> Buttons => _run.PulledUpPins;

    public string Serial => _run.Serial;

    private IReadOnlyList<string> Notes =>
        WithMappedNote(_run.Notes, "To save their wiring, give \"latchlight map\" a trace from \"latchlight run\".");

    public void Watch() => _lastWatched = Stopwatch.GetTimestamp();

    public void Press(string pin, bool isPressed) => _buttons.Set(pin, isPressed);

    public override Analysis Repeat(CaptureSettings corrected) => new FirmwareAnalysis(Upload, corrected);

    /// <summary>Ends the run, which adds the verdict and the findings that only a whole run can show.</summary>
    public void Finish(string? because, CancellationToken cancellation)
    {
        if (!IsRunning)
            return;
        IsRunning = false;
        StoppedBecause = because;
        Attempt(() =>
        {
            DecodeResult result = _run.Finish(cancellation);
            FinishStates();
            Show(OutcomeJson.Of(result, Notes));
        });
    }

    protected override void Work(CancellationToken stop)
    {
        var clock = Stopwatch.StartNew();
        TimeSpan due = TimeSpan.Zero;
        try
        {
            while (RunSlice(stop))
            {
                due = TimeSpan.FromTicks(Math.Max((due + Slice).Ticks, (clock.Elapsed - MaxLag).Ticks));

                // Even a run that is behind pauses briefly, so that requests can take the lock.
                stop.WaitHandle.WaitOne(Math.Max(1, (int)(due - clock.Elapsed).TotalMilliseconds));
            }
        }
        finally
        {
            IsRunning = false;
        }
    }

    /// <summary>The page names a channel by its index, as in <c>@6</c>.</summary>
    private static string PinName(string channel) =>
        FirmwareRun.PinNames.Where((_, index) => channel == $"@{index}").FirstOrDefault(channel);

    /// <summary>Returns whether the run goes on.</summary>
    private bool RunSlice(CancellationToken stop)
    {
        lock (StateLock)
        {
            if (!IsRunning || stop.IsCancellationRequested)
                return false;
            _buttons.ReleaseDue();
            _run.Run(Slice, stop);
            Waveform!.Add(CollectionsMarshal.AsSpan(_newSteps), _run.Time);
            _newSteps.Clear();
            Show(new(_run.Findings, Notes: Notes));
            if (ReasonToStop() is { } reason)
                Finish(reason, stop);
            return IsRunning;
        }
    }

    private void Show(OutcomeJson outcome)
    {
        Setup = _run.Setup;
        IsDetected = _run.IsDetected;
        Alternatives = _run.Alternatives;
        Outcome = outcome;
    }

    private string? ReasonToStop()
    {
        if (_run.HasCrashed)
            return "The firmware crashed.";
        if (Stopwatch.GetElapsedTime(_lastWatched) > MaxUnwatched)
            return "Stopped, because nobody was watching.";
        return _run.Time >= PinTime.FromTimeSpan(Limits.RunTime) ? $"Stopped after {Limits.RunTime.TotalMinutes} minutes." : null;
    }
}
