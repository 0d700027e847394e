using System.Text.RegularExpressions;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Pictures;
using static Latchlight.Tests.Pictures.SampleFaces;

namespace Latchlight.Tests.Pictures;

public sealed partial class TerminalPictureTests
{
    [Fact]
    public void Plain_text_tells_lit_dark_and_unknown_dots_apart() => Assert.Equal(
        """
        ╭────────────────────────────╮
        │ ●····  ●●●●●  ·····  ????? │
        │ ●····  ··●··  ·····  ????? │
        │ ●····  ··●··  ·····  ????? │
        │ ●····  ··●··  ·····  ????? │
        │ ●····  ··●··  ·····  ????? │
        │ ●····  ··●··  ·····  ????? │
        │ ●●●●●  ··●··  ·····  ????? │
        ╰────────────────────────────╯

        """,
        TerminalPicture.Draw(Dots(new Panel("HCMS-3906"), "LT", unknownCharacters: 1), TerminalColours.None, 40));

    [Fact]
    public void Segments_stand_where_the_datasheet_wires_them() => Assert.Equal(
        """
        ╭───────────────────────────────────────────╮
        │            ━━━━━       ━━━━━              │
        │       ┃         ┃           ┃   ┃     ┃   │
        │       ┃         ┃  ●        ┃   ┃     ┃   │
        │            ━━━━━       ━━━━━     ━━━━━    │
        │       ┃   ┃        ●        ┃         ┃   │
        │       ┃   ┃                 ┃         ┃   │
        │            ━━━━━       ━━━━━              │
        ╰───────────────────────────────────────────╯

        """,
        TerminalPicture.Draw(Clock, TerminalColours.None, 80));

    [Theory]
    [InlineData(20)]
    [InlineData(80)]
    [InlineData(200)]
    public void Every_face_of_a_panel_fills_the_same_rectangle_within_the_width(int width)
    {
        (Face, Face)[] pairs =
        [
            (Dots(new Panel("HCMS-3916", 32), "Hello"), Dots(new Panel("HCMS-3916", 32), "", unknownCharacters: 9)),
            (Dots(new Panel("HCMS-2921"), "two     lines"), Dots(new Panel("HCMS-2921"), "")),
            (Outputs(new Panel("LTM-8529", 3), 1, 2, 3), Outputs(new Panel("LTM-8529", 3), null)),
            (Outputs(new Panel("M5451"), 35), Outputs(new Panel("M5451"))),
            (Outputs(new Panel(Duplexed), 3, 20), Outputs(new Panel(Duplexed), null)),
            (Hex(Digit(1), Digit(null), Digit(15)), Hex(default, default, default)),
        ];
        Assert.All(pairs, pair =>
        {
            int[] lengths = LineLengths(pair.Item1, TerminalColours.None, width);
            Assert.InRange(Assert.Single(lengths.Distinct()), 1, width);
            Assert.Equal(lengths, LineLengths(pair.Item2, TerminalColours.TrueColour, width));
        });
    }

    [Theory]
    [InlineData("HCMS-3906", "\e[38;5;202m●")]
    [InlineData("HCMS-3907", "\e[38;5;118m●")]
    public void Lit_dots_take_the_parts_colour(string part, string dot) =>
        Assert.Contains(
            dot, TerminalPicture.Draw(Dots(new Panel(part), "L"), TerminalColours.Palette256, 80));

    [Fact]
    public void A_lamps_name_cannot_reach_the_terminal_as_an_escape() =>
        Assert.Contains(
            @"● <b>&\u001B[2J", TerminalPicture.Draw(Outputs(new Panel(Duplexed), 20), TerminalColours.None, 80));

    private static int[] LineLengths(Face face, TerminalColours colours, int width) =>
        [.. Escape().Replace(TerminalPicture.Draw(face, colours, width), "").Split('\n')[..^1].Select(line => line.Length)];

    [GeneratedRegex("\e\\[[0-9;]*m")]
    private static partial Regex Escape();
}
