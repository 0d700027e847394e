using System.CommandLine;
using Latchlight.Captures;
using Latchlight.Cli.Output;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Pictures;
using Latchlight.Power;

namespace Latchlight.Cli.Commands;

internal sealed class ShowCommand : ToolCommand
{
    private static readonly TimeSpan TestInterval = TimeSpan.FromSeconds(1.5);

    private readonly Argument<string?> _text;
    private readonly DisplayOptions _display;
    private readonly PowerOptions _circuit;
    private readonly HardwareOptions _hardware;
    private readonly QuantityOption _brightness, _interval;
    private readonly NumberOption _loops;
    private readonly Option<string> _align, _scrollBy, _trace, _out;
    private readonly Option<bool> _scroll, _test, _clear, _json;

    public ShowCommand()
        : base(
            "show",
            "Show text on a simulated or a real display.",
            "latchlight show HELLO",
            "latchlight show 12:34 --part TSM5055 --out clock.png",
            "latchlight show \"Any text at all\" --scroll --brightness 40",
            "latchlight show HELLO --gpio din=10,clk=11,ce=8,rs=25",
            "latchlight show --test --spi 0.0 --gpio rs=25")
    {
        _text = Positional<string?>("TEXT", "The text, or - to show each line of standard input.", ArgumentArity.ZeroOrOne);
        _display = new(this, $"The part. The default is {DisplayOptions.DefaultPart}.");
        _circuit = new(this, isRun: true);
        _brightness = Quantity("--brightness", "PERCENT", "From 0 to 100.", "%", 0, 100);
        _align = Text("--align", "left|centre|right", "Where text goes that is shorter than the display.");
        _scroll = Flag("--scroll", "Scroll the text.");
        _loops = Number("--loops", "How many times the text passes. On a screen it goes on until Ctrl-C.", 1, 1_000_000);
        _scrollBy = Text("--scroll-by", "character|column", "How far a dot matrix moves in one step.");
        _interval = Quantity(
            "--interval", "TIME", "The time to scroll by a character (250ms), or of a test step (1.5s).", "s", 0.001, 60);
        _test = Flag("--test", "Light every LED, then walk over them and say what should be lit.");
        _clear = Flag("--clear", "Leave the display dark at the end.");
        _hardware = new(this);
        _trace = Text("--trace", "FILE.vcd", "Record every change of every wired pin.");
        _out = Text("--out", "FILE.svg|png|gif", "Save the last picture, or all of them as a GIF.");
        _json = JsonFlag();
    }

    /// <summary>Opens a real display. Tests put a simulated board here.</summary>
    public Func<Connection, Panel, DriverOptions, DisplayDriver> Connect { get; init; } =
        (connection, panel, options) => connection.Open(panel, options);

    public override int Run(ParseResult call, Terminal terminal)
    {
        Panel panel = _display.Panel(call, terminal);
        Connection? connection = _hardware.Connection(call);
        bool isWatched = terminal.IsScreen && !call.GetValue(_json);
        ShowScript script = Script(call, isWatched) with { HasDimmer = connection?.Pwm is not null };
        var options = new DriverOptions { Font = _display.Font(call), LogicSupply = _display.LogicSupply(call) };
        using ShowStage stage = connection is null
            ? new BenchStage(panel, options)
            : new RealStage(panel, options, connection, all => Connect(connection, panel, all));
        if (connection is not null)
            script.Rehearse(panel, connection.Pins, options);

        PowerMeter? meter = _circuit.Meter(call, panel);
        PictureRecorder? picture = call.GetValue(_out) is { } picturePath ? new(picturePath) : null;
        using VcdWriter? trace = call.GetValue(_trace) is { } path ? new(path, panel, stage.Pins.Select(pin => pin.Role)) : null;
        using RunJson? json = call.GetValue(_json) ? new(terminal.Output, panel, stage.Pins) : null;
        stage.PinsChanged += step => trace?.Add(step);
        stage.StateChanged += state =>
        {
            json?.Add(state);
            picture?.Add(state);
            meter?.Add(state);
        };

        using var player = new ShowPlayer(script, stage, terminal, draws: json is null);
        IReadOnlyList<Finding> findings = player.Play(keepsRealTime: isWatched);

        // A text that stands still stays for good, and the last frame of a scroll for as long as the others.
        var lastFrame = PinTime.FromTimeSpan(script.Scroll?.Interval ?? TimeSpan.Zero);
        PinTime end = stage.Model.Time + lastFrame;
        PowerRun? power = meter?.Read(script.IsStill ? PinTime.MaxValue : end);
        findings = PowerOptions.Join(findings, power);
        trace?.Save(stage.Model.Time);
        if (picture?.Save() is { } note)
            terminal.Note(note);
        if (json is null)
        {
            PowerText.Write(terminal, panel, power);
            FindingsText.Write(terminal, findings);
        }

        json?.Finish(findings, writer => writer.WritePower(power));
        return player.HasRefused ? ExitStatus.Refused : ExitStatus.Of(findings);
    }

    private ShowScript Script(ParseResult call, bool isWatched)
    {
        (string? text, bool isTest, bool clears) = (call.GetValue(_text), call.GetValue(_test), call.GetValue(_clear));
        if (text is null && !isTest && !clears)
            throw new ArgumentException("No text is given. Give TEXT, - or --test. See 'latchlight show --help'.");

        bool isEndless = isWatched && text is not (null or "-") && call.GetValue(_trace) is null && call.GetValue(_out) is null;
        var scroll = new ScrollOptions
        {
            Loops = _loops.Get(call) ?? (isEndless ? null : 1),
            ByColumn = call.Choice(_scrollBy, ("character", false), ("column", true)),
        };
        TimeSpan? interval = _interval.Get(call) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
        scroll = scroll with { Interval = interval ?? scroll.Interval };
        Alignment alignment = call.Choice(
            _align,
            ("left", Alignment.Left), ("centre", Alignment.Centre), ("center", Alignment.Centre), ("right", Alignment.Right));
        bool scrolls = call.GetValue(_scroll) || call.GetValue(_scrollBy) is not null;
        return new(text, alignment, scrolls ? scroll : null, _brightness.Get(call))
        {
            IsTest = isTest,
            ClearsAtEnd = clears,
            Interval = interval ?? (isTest ? TestInterval : scroll.Interval),
        };
    }
}
