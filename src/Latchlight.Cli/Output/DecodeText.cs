using Latchlight.Captures;
using Latchlight.Cli.Commands;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Power;

namespace Latchlight.Cli.Output;

/// <summary>A decoding for a person: what was assumed, a timeline, the last picture, and the findings.</summary>
internal sealed class DecodeText : IDecodeReport
{
    /// <summary>The states listed from each end of a long capture.</summary>
    private const int Listed = 12;

    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(30);

    private readonly Terminal _terminal;
    private readonly Panel _panel;
    private readonly PictureView _view;
    private readonly List<DisplayState> _first = [];
    private readonly Queue<DisplayState> _last = [];
    private readonly Lock _lock = new();
    private readonly Timer? _redraw;
    private readonly bool _isLive;
    private DisplayState? _undrawn;
    private long _count;

    public DecodeText(Terminal terminal, CaptureDecoder decoder, bool isLive)
    {
        (_terminal, _panel, _view, _isLive) = (terminal, decoder.Setup.Panel, new(terminal), isLive);
        WriteAssumptions(terminal.Out, decoder);
        if (decoder.IsDetected)
            terminal.Out.WriteLine();

        // A screen cannot keep up with a thousand frames a second, and must not hold up the analyser.
        _redraw = isLive && terminal.IsScreen ? new(_ => Redraw(), null, RedrawInterval, RedrawInterval) : null;
    }

    public static void WriteAssumptions(TextWriter text, CaptureDecoder decoder)
    {
        if (decoder.IsDetected)
            text.WriteLine($"Assumed: {decoder.Setup}");
        foreach (DecodeSetup alternative in decoder.Alternatives)
            text.WriteLine($"Or else: {alternative}");
    }

    public void Add(DisplayState state)
    {
        _count++;
        if (_isLive)
        {
            lock (_lock)
                _undrawn = state;
            if (_redraw is null)
                Redraw();
        }
        else if (_first.Count < Listed)
        {
            _first.Add(state);
        }
        else
        {
            _last.Enqueue(state);
            if (_last.Count > Listed)
                _last.Dequeue();
        }
    }

    public void Finish(DecodeResult result, PowerRun? power)
    {
        _redraw?.Dispose();
        if (!_isLive)
            WriteTimeline();
        lock (_lock)
            _undrawn = result.Last;
        Redraw();
        PowerText.Write(_terminal, _panel, power);
        FindingsText.Write(_terminal, PowerOptions.Join(result.Findings, power));
        if (result.Verdict is { } verdict)
            _terminal.Out.WriteLine($"\n{FindingsText.Wrap(_terminal, verdict)}");
    }

    public void Dispose()
    {
        _redraw?.Dispose();
        _view.Dispose();
    }

    private static string Details(Face face) => face switch
    {
        DotMatrixFace dots when dots.Chips.All(chip => chip.Control0 is null) => dots.Brightness == 0
            ? "blanked"
            : "control word unknown",
        DotMatrixFace dots when dots.Chips.All(chip => chip.Control0?.IsAwake == false) => "asleep",
        DotMatrixFace dots => (dots.Chips[0].Duty == 0 ? "blanked" : Percent(dots.Brightness)) + ", control word "
            + string.Join("/", dots.Chips.Select(chip => chip.Control0?.ToString() ?? "unknown").Distinct().Take(4)),
        HexFace hex => (hex.Brightness == 0 ? "blanked" : Percent(hex.Brightness))
            + (hex.Points.Contains('1') ? $", points {hex.Points}" : ""),
        SegmentFace { Text: not null } segments => segments.Outputs,
        _ => "",
    };

    private static string Percent(double fraction) => fraction < 0.1 ? $"{fraction * 100:0.#} %" : $"{fraction * 100:0} %";

    private void WriteTimeline()
    {
        static string[] Row(DisplayState state) => [$"{state.Time}", PictureView.Describe(state.Face), Details(state.Face)];
        long hidden = _count - _first.Count - _last.Count;
        string[][] gap = hidden > 0 ? [["…", $"{hidden} more", "--json lists them all"]] : [];
        Table.Write(_terminal.Out, ["Time", "Showed", ""], [.. _first.Select(Row), .. gap, .. _last.Select(Row)]);
        _terminal.Out.WriteLine();
    }

    private void Redraw()
    {
        lock (_lock)
        {
            if (_undrawn is { } state)
                _view.Draw(state.Face, $"{_panel} from {state.Time}");
            _undrawn = null;
        }
    }
}
