using System.CommandLine;
using Latchlight.Captures;
using Latchlight.Cli.Output;
using Latchlight.Pictures;
using Latchlight.Power;

namespace Latchlight.Cli.Commands;

internal sealed class DecodeCommand : ToolCommand
{
    private readonly CaptureArguments _capture;
    private readonly DisplayOptions _display;
    private readonly PowerOptions _circuit;
    private readonly Option<string> _pins, _out;
    private readonly Option<bool> _powerUp, _live, _json;
    private readonly QuantityOption _minDuration;

    public DecodeCommand()
        : base(
            "decode",
            "Say what a display showed in a logic capture, and what was wrong.",
            "latchlight decode capture.sr",
            "latchlight decode capture.vcd --part HCMS-3916 --pins din=D0,clk=D1,ce=D2,rs=D3 --power-up",
            "sigrok-cli -d fx2lafw -c samplerate=12m --continuous -O vcd | latchlight decode - --live")
    {
        _capture = new(this);
        _display = new(this, "The part. By default it is found from the traffic.");
        _circuit = new(this, isRun: true);
        _pins = Text("--pins", "ROLE=CHANNEL,...", "The channel on each pin. By default they are found from the traffic.");
        _powerUp = Flag("--power-up", "The capture begins at power-on.");
        _minDuration = Quantity("--min-duration", "TIME", "Drop states that last less than this, such as 1ms.", "s", 0, 1e6);
        _live = Flag("--live", "Redraw the display as data arrives.");
        _out = Text("--out", "FILE.svg|png|gif", "Save the last picture, or all of them as a GIF.");
        _json = JsonFlag();
    }

    public override int Run(ParseResult call, Terminal terminal)
    {
        DecodeOptions options = Read(call);
        PictureRecorder? picture = call.GetValue(_out) is { } path ? new(path) : null;
        using var progress = new ProgressLine(terminal);
        using Capture capture = _capture.Open(call, terminal, options.IsLive ? null : progress);
        var decoder = new CaptureDecoder(capture, options, terminal.Interrupted);
        PowerMeter? meter = _circuit.Meter(call, decoder.Setup.Panel);

        using IDecodeReport report = call.GetValue(_json)
            ? new DecodeJson(terminal, decoder, options.IsLive)
            : new DecodeText(terminal, decoder, options.IsLive);
        DecodeResult result = decoder.Run(
            state =>
            {
                report.Add(state);
                picture?.Add(state);
                meter?.Add(state);
            },
            terminal.Interrupted);
        progress.Dispose();

        if (picture?.Save() is { } note)
            terminal.Note(note);
        PowerRun? power = result.Last is null ? null : meter?.Read(result.Span.End);
        report.Finish(result, power);
        return ExitStatus.Of(PowerOptions.Join(result.Findings, power));
    }

    private DecodeOptions Read(ParseResult call) => new()
    {
        Part = _display.Part(call),
        Count = _display.Count(call),
        Lines = _display.Lines(call),
        Board = _display.Board(call),
        Colour = _display.Colour(call),
        Font = _display.Font(call),
        LogicSupply = _display.LogicSupply(call),
        Pins = call.GetValue(_pins) is { } pins ? DecodeOptions.ParsePins(pins) : null,
        PowerUp = call.GetValue(_powerUp),
        MinDuration = new((long)Math.Round((_minDuration.Get(call) ?? 0) * 1e12)),
        IsLive = call.GetValue(_live),
    };
}
