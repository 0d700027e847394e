using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Tests.Pictures;

/// <summary>Faces made directly, so that these tests depend on no driver or chip model.</summary>
internal static class SampleFaces
{
    /// <summary>"12:34", by table 1 of the TSM datasheet.</summary>
    public static SegmentFace Clock { get; } =
        Outputs(new Panel("TSM5055"), 7, 8, 9, 11, 12, 13, 16, 17, 19, 21, 23, 24, 26, 27, 31, 32, 33, 34);

    /// <summary>Two digits that share outputs 3 to 10, and a lamp with an awkward name on output 20.</summary>
    public static Board Duplexed { get; } = new(
        "Duplexed",
        Part.Parse("M5450"),
        [new(BoardDigit.From(3).Outputs, bank: 1), new(BoardDigit.From(3).Outputs, bank: 2)],
        [new BoardLamp("<b>&\e[2J", 20)],
        banks: [1, 2]);

    public static DotMatrixFace Dots(Panel panel, string text, double brightness = 1, int unknownCharacters = 0)
    {
        var glyphs = new Glyph[panel.Characters];
        DotFont.Default.Render(text, glyphs);
        byte[] lit = [.. glyphs.SelectMany(glyph => Enumerable.Range(0, Glyph.Width).Select(glyph.Column))];
        byte[] unknown = new byte[lit.Length];
        unknown.AsSpan(lit.Length - unknownCharacters * Glyph.Width).Fill(0x7F);
        return new(panel, DotFont.Default, lit, unknown, [.. Enumerable.Repeat(new ChipLight(null, brightness), panel.Chips)]);
    }

    /// <summary>Every module and bank with the same outputs on, or, given null, unknown.</summary>
    public static SegmentFace Outputs(Panel panel, params int[]? on)
    {
        ulong? bits = on?.Aggregate(0UL, (all, output) => all | 1UL << (output - 1));
        int banks = panel.Count * (panel.Board?.Banks.Count ?? 0);
        return new(panel, [.. Enumerable.Repeat(bits, panel.Count)], [.. Enumerable.Repeat(bits ?? 0, banks)]);
    }

    public static HexFace Hex(params HexDigit[] digits) => new(new Panel("TIL311", digits.Length), digits);

    public static HexDigit Digit(int? value) => new(value, Brightness: 1, LeftPoint: false, RightPoint: false);
}
