using Latchlight.Captures.Detection;
using Latchlight.Chips;
using Latchlight.Faces;

namespace Latchlight.Captures;

/// <summary>Runs a capture through the model of its display, to learn what the display showed and what was wrong.</summary>
public sealed class CaptureDecoder
{
    private static readonly TimeSpan Silence = TimeSpan.FromMilliseconds(150);

    private static readonly string[] CodesThatNeedTime =
    [
        FindingCodes.ClockTooFast, FindingCodes.ClockHigh, FindingCodes.ClockLow, FindingCodes.DataSetup,
        FindingCodes.EnableSetup,
        FindingCodes.StrobeShort, FindingCodes.OscillatorRange,
    ];

    private readonly Capture _capture;
    private readonly DecodeOptions _options;

    /// <summary>
    /// Settles how to read a capture, looking at its first traffic if the options leave the part or the pins open.
    /// </summary>
    /// <exception cref="InputException">
    /// The capture lacks a named channel or a sample rate, or holds no display's traffic.
    /// </exception>
    /// <exception cref="ArgumentException">The options contradict each other, or leave out a pin that the part needs.</exception>
    public CaptureDecoder(Capture capture, DecodeOptions? options = null, CancellationToken cancellation = default)
    {
        (_capture, _options) = (capture, options ?? new());
        capture.IsPrompt = _options.IsLive;
        if (!capture.HasRealTime && capture.Format != "vcd")
        {
            throw new InputException(capture.Name, null,
                "it states no sample rate, so nothing in it can be timed. Give one, as in --sample-rate 24MHz.");
        }

        IsDetected = _options.Pins is null || (_options.Part ?? _options.Board?.Chip) is null;
        IReadOnlyList<DecodeSetup> setups = IsDetected
            ? Detector.Find(capture, _options, cancellation)
            : [GivenSetup.Of(capture, _options)];
        (Setup, Alternatives) = (setups[0], [.. setups.Skip(1)]);
    }

    /// <summary>How the capture is read.</summary>
    public DecodeSetup Setup { get; }

    /// <summary>Whether any of <see cref="Setup"/> was found from the traffic, and so may be wrong.</summary>
    public bool IsDetected { get; }

    /// <summary>Other readings that fit the traffic, likeliest first.</summary>
    public IReadOnlyList<DecodeSetup> Alternatives { get; }

    /// <summary>Decodes the capture from start to end, in memory that does not grow with its length.</summary>
    /// <param name="onState">Takes each change in what is lit or in a control word, in order of time.</param>
    /// <param name="cancellation">Stops the decoding.</param>
    /// <exception cref="InputException">The file is damaged.</exception>
    public DecodeResult Run(Action<DisplayState>? onState = null, CancellationToken cancellation = default)
    {
        var model = ChipModel.Create(Setup.Panel, new()
        {
            PowerUp = _options.PowerUp,
            Roles = [.. Setup.Pins.Keys],
            SamplePeriod = _capture.SamplePeriod,
            LogicSupply = _options.LogicSupply,
            Font = _options.Font,
        });
        var states = new LastingStates(_options.MinDuration, onState);
        bool hadContent = false;
        model.StateChanged += states.Add;
        model.StateChanged += state => hadContent = hadContent || Verdict.HasContent(state.Face);

        CaptureSpan span = _options.IsLive
            ? Follow(model, states, cancellation)
            : _capture.Read(Setup.Channels, Feed, cancellation);
        model.AdvanceTo(span.End);
        model.Flush(span.IsCutOff);
        if (model.Time == default && states.Last is null)
            states.Add(new(span.Start, model.Face));
        states.Flush();
        return new(states.Last, _capture.HasRealTime ? model.Findings : WithoutTiming(model.Findings), span, hadContent);

        bool Feed(ReadOnlySpan<PinStep> steps, UInt128 unknown)
        {
            model.Feed(steps, unknown);
            return true;
        }
    }

    private static Finding[] WithoutTiming(IEnumerable<Finding> findings) =>
    [
        .. findings.Where(finding => !CodesThatNeedTime.Contains(finding.Code)),
        new(FindingCodes.Undersampled, Severity.Warning,
            "The file has no real timescale, so its times are nominal and no timing limit was checked. Set `timescale in the "
            + "design, or give the length of a tick with --sample-rate."),
    ];

    /// <summary>
    /// Reads a live pipe. An analyser sends nothing while the pins rest, so silence has to stand in for time passing.
    /// </summary>
    private CaptureSpan Follow(ChipModel model, LastingStates states, CancellationToken cancellation)
    {
        var gate = new Lock();
        using var failure = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Exception? timerFailure = null;
        PinTime? start = null;
        bool isOver = false;
        using var silence = new Timer(_ =>
        {
            lock (gate)
            {
                try
                {
                    if (isOver)
                        return;
                    model.Flush();
                    states.Flush();
                }
                catch (Exception error)
                {
                    // The caller's handler failed, and the caller is on the reading thread.
                    timerFailure = error;
                    failure.Cancel();
                }
            }
        });

        try
        {
            return _capture.Read(Setup.Channels, Feed, failure.Token);
        }
        catch (OperationCanceledException)
        {
            if (timerFailure is not null)
                System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(timerFailure);
            return new(start ?? default, model.Time, IsCutOff: false);
        }
        finally
        {
            lock (gate)
                isOver = true;
        }

        bool Feed(ReadOnlySpan<PinStep> steps, UInt128 unknown)
        {
            lock (gate)
            {
                start ??= steps.IsEmpty ? null : new(steps[0].Picoseconds);
                model.Feed(steps, unknown);
                silence.Change(Silence, Timeout.InfiniteTimeSpan);
                return true;
            }
        }
    }
}
