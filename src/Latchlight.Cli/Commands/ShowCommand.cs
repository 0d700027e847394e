using System.CommandLine;
using Latchlight.Captures;
using Latchlight.Cli.Output;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Pictures;
using Latchlight.Power;
using Latchlight.Simulation;

namespace Latchlight.Cli.Commands;

internal sealed class ShowCommand : ToolCommand
{
    /// <summary>Long enough for a duplexed or dimmed display to make its steady picture.</summary>
    private static readonly TimeSpan SettlingTime = TimeSpan.FromMilliseconds(50);

    private readonly Argument<string> _text;
    private readonly DisplayOptions _display;
    private readonly PowerOptions _circuit;
    private readonly QuantityOption _brightness, _interval;
    private readonly NumberOption _loops;
    private readonly Option<string> _align, _scrollBy, _trace, _out;
    private readonly Option<bool> _scroll, _json;

    public ShowCommand()
        : base(
            "show",
            "Show text on a simulated or a real display.",
            "latchlight show HELLO",
            "latchlight show 12:34 --part TSM5055 --out clock.png",
            "latchlight show \"Any text at all\" --scroll --brightness 40")
    {
        _text = Positional<string>("TEXT", "The text, or - to show each line of standard input.", ArgumentArity.ExactlyOne);
        _display = new(this, $"The part. The default is {DisplayOptions.DefaultPart}.");
        _circuit = new(this, isRun: true);
        _brightness = Quantity("--brightness", "PERCENT", "From 0 to 100.", "%", 0, 100);
        _align = Text("--align", "left|centre|right", "Where text goes that is shorter than the display.");
        _scroll = Flag("--scroll", "Scroll the text.");
        _loops = Number("--loops", "How many times the text passes. On a screen it goes on until Ctrl-C.", 1, 1_000_000);
        _scrollBy = Text("--scroll-by", "character|column", "How far a dot matrix moves in one step.");
        _interval = Quantity("--interval", "TIME", "The time to scroll by one character. The default is 250ms.", "s", 0.001, 60);
        _trace = Text("--trace", "FILE.vcd", "Record every change of every wired pin.");
        _out = Text("--out", "FILE.svg|png|gif", "Save the last picture, or all of them as a GIF.");
        _json = JsonFlag();
    }

    public override int Run(ParseResult call, Terminal terminal)
    {
        Panel panel = _display.Panel(call, terminal);
        string text = call.GetRequiredValue(_text);
        bool isWatched = terminal.IsScreen && !call.GetValue(_json);
        ScrollOptions? scroll = Scrolling(call, isEndless: isWatched && text != "-" && call.GetValue(_trace) is null && call.GetValue(_out) is null);
        Alignment alignment = call.Choice(_align, ("left", Alignment.Left), ("centre", Alignment.Centre), ("center", Alignment.Centre), ("right", Alignment.Right));
        var options = new DriverOptions { Font = _display.Font(call), LogicSupply = _display.LogicSupply(call) };

        var bench = new Bench(panel, new() { KeepStates = false, Font = options.Font, LogicSupply = options.LogicSupply });
        PowerMeter? meter = _circuit.Meter(call, panel);
        PictureRecorder? picture = call.GetValue(_out) is { } picturePath ? new(picturePath) : null;
        using VcdWriter? trace = call.GetValue(_trace) is { } tracePath ? new(tracePath, panel, bench.Pins.Lines.Keys) : null;
        using RunJson? json = call.GetValue(_json) ? new(terminal.Output, panel, bench.Pins.Lines.Keys.Select(role => (role, role))) : null;
        using var view = new PictureView(terminal);
        bench.PinsChanged += step => trace?.Add(step);
        bench.Model.StateChanged += state =>
        {
            json?.Add(state);
            picture?.Add(state);
            meter?.Add(state);
        };

        void Draw()
        {
            if (json is null)
                view.Draw(bench.Face, $"{panel}, simulated");
        }

        using DisplayDriver display = bench.CreateDriver(options with { Clock = new WatchedClock(bench.Clock, isWatched, Draw) });
        Dim(display, _brightness.Get(call), terminal);
        foreach (string line in text == "-" ? InputLines.Read(terminal) : [text])
        {
            if (scroll is null)
                display.Show(line, alignment);
            else
                display.Scroll(line, scroll, terminal.Interrupted);
            bench.Advance(text == "-" ? (scroll ?? new()).Interval : display.IsRefreshing ? SettlingTime : TimeSpan.Zero);
            Draw();
        }

        // Ctrl-C is how an endless run ends. Any other is left unfinished, and its files unwritten.
        if (text != "-" && scroll is not { Loops: null })
            terminal.Interrupted.ThrowIfCancellationRequested();
        IReadOnlyList<Finding> findings = bench.Findings;
        bench.Model.Flush();

        // A text that stands still stays for good, and the last frame of a scroll for as long as the others.
        PinTime end = new(bench.Model.Time.Picoseconds + PinTime.FromTimeSpan(scroll?.Interval ?? TimeSpan.Zero).Picoseconds);
        PowerRun? power = meter?.Read(scroll is null && text != "-" ? PinTime.MaxValue : end);
        findings = PowerOptions.Join(findings, power);
        trace?.Save(bench.Model.Time);
        if (picture?.Save() is { } note)
            terminal.Note(note);
        if (json is null)
        {
            PowerText.Write(terminal, panel, power);
            FindingsText.Write(terminal, findings);
        }

        json?.Finish(findings, writer => writer.WritePower(power));
        return ExitStatus.Of(findings);
    }

    private static void Dim(DisplayDriver display, double? percent, Terminal terminal)
    {
        try
        {
            if (percent is not null)
                display.SetBrightness(percent.Value / 100);
        }
        catch (NotSupportedException refusal) when (display.Panel.Part.Family == Family.M5450)
        {
            terminal.Note($"--brightness is ignored. {refusal.Message}");
        }
    }

    private ScrollOptions? Scrolling(ParseResult call, bool isEndless)
    {
        var options = new ScrollOptions
        {
            Loops = _loops.Get(call) ?? (isEndless ? null : 1),
            ByColumn = call.Choice(_scrollBy, ("character", false), ("column", true)),
        };
        if (_interval.Get(call) is { } seconds)
            options = options with { Interval = TimeSpan.FromSeconds(seconds) };
        return call.GetValue(_scroll) || call.GetValue(_scrollBy) is not null ? options : null;
    }
}
