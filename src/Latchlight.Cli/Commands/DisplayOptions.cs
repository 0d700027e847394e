using System.CommandLine;
using Latchlight.Faces;
using Latchlight.Parts;
using UnitsNet;

namespace Latchlight.Cli.Commands;

/// <summary>The options that say which display is meant.</summary>
internal sealed class DisplayOptions(ToolCommand command, string partDescription)
{
    public const string DefaultPart = "HCMS-3916";

    private readonly Option<string> _part = command.Text("--part", "PART", partDescription);

    private readonly NumberOption _count = command.Number(
        "--count", "Packages in an HCMS chain, digits in a TIL311 bank, or M5450 modules on one bus.", 1, 1024);

    private readonly NumberOption _lines = command.Number("--lines", "The lines that an HCMS chain is stacked in.", 1, 1024);
    private readonly Option<string> _board = command.Text("--board", "FILE.toml", "The wiring of an M5450's outputs.");
    private readonly Option<string> _font = command.Text("--font", "FILE.bdf", "A 5 × 7 font for an HCMS.");
    private readonly Option<string> _colour = command.Text(
        "--colour", "COLOUR", "Draw the LEDs in this colour, such as green.", "--color");

    private readonly QuantityOption _logicSupply = command.Quantity(
        "--vdd", "VOLTS", "The logic supply. From 4.5 V an HCMS has faster timing.", "V", 0.1, 50);

    public Part? Part(ParseResult call) => call.GetValue(_part) is { } name ? Parts.Part.Parse(name) : null;

    public int? Count(ParseResult call) => _count.Get(call);

    public int? Lines(ParseResult call) => _lines.Get(call);

    public Board? Board(ParseResult call) => call.GetValue(_board) is { } path ? Parts.Board.Load(path) : null;

    public DotFont? Font(ParseResult call) => call.GetValue(_font) is { } path ? DotFont.Load(path) : null;

    public LedColour? Colour(ParseResult call) => call.GetValue(_colour) is { } name ? LedColours.Parse(name) : null;

    public ElectricPotential? LogicSupply(ParseResult call) =>
        _logicSupply.Get(call) is { } volts ? ElectricPotential.FromVolts(volts) : null;

    /// <summary>The display to show text on. A bare chip gets four digits, with a note.</summary>
    public Panel Panel(ParseResult call, Terminal terminal)
    {
        Board? board = Board(call);
        var panel = new Panel(Part(call) ?? board?.Chip ?? Parts.Part.Parse(DefaultPart), Count(call) ?? 1);
        if (board is null && panel.Characters == 0)
        {
            board = Parts.Board.FourDigits;
            terminal.Note($"the {panel.Part} has no digits of its own, so four are assumed, A to G and the point of each. "
                + "--board describes yours.");
        }

        return new(panel.Part, panel.Count) { Lines = Lines(call) ?? panel.Lines, Board = board, Colour = Colour(call) };
    }
}
