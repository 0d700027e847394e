using System.Text;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Tests.Promises;

/// <summary>Files as the first release wrote them. They must open in every later one, and are never to be edited.</summary>
public sealed class StoredFileTests
{
    [Fact]
    public void A_board_of_format_1_opens_whole()
    {
        Board board = Board.Load(Stored("board-1.toml"));

        Assert.Equal(("Clock radio", "M5451", LedColour.Yellow), (board.Name, board.Chip.Name, board.Colour));
        Assert.Equal([1, 2], board.Banks);
        Assert.Equal([(true, 1, 6), (false, 2, 10)],
            board.Digits.Select(digit => (digit.IsPlusMinusOne, digit.Bank, digit.Outputs.Count)));
        Assert.Equal(Enumerable.Range(3, 10), board.Digits[1].Outputs.OrderBy(pair => pair.Key).Select(pair => pair.Value));
        Assert.Equal([new("alarm", 35), new BoardLamp("pm", 20, Bank: 2)], board.Lamps);
        Assert.Equal(Tails.Six | Tails.Nine, board.Tails);
    }

    [Fact]
    public void A_board_with_tails_opens_whole()
    {
        Board board = Board.Load(Stored("board-1-tails.toml"));

        Assert.Equal(("Frequency counter", Tails.Seven), (board.Name, board.Tails));
        Assert.Equal(7, Assert.Single(board.Digits).Outputs.Count);
    }

    [Fact]
    public void A_font_opens_whole()
    {
        DotFont font = DotFont.Load(Stored("font-1.bdf"));

        Assert.Equal(Glyph.FromColumns([0x7F, 0x40, 0x40, 0x40, 0x40]), font.Glyphs[new Rune('L')]);
        Assert.Equal(Glyph.FromColumns([6, 15, 30, 15, 6]), font.Glyphs[new Rune('♥')]);
    }

    [Fact]
    public void A_trace_opens_whole()
    {
        ToolRun run = ToolRun.Of(
            "decode", Stored("trace-1.vcd"), "--part", "TSM5055", "--pins", "data=data,clock=clock,enable=enable", "--json");

        Assert.Equal((0, "12:34"), (run.Status, run.LastText));
    }

    private static string Stored(string name) => Repository.File($"tests/Latchlight.Tests/Promises/{name}");
}
