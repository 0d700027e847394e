using System.Numerics;
using System.Text;
using Latchlight.Faces;

namespace Latchlight.Pictures.Scenes;

/// <summary>Draws labels in the built-in dot font, so that a picture needs no typeface and is the same in every format.</summary>
internal static class Lettering
{
    private const float Dot = 0.25f, Pitch = (Glyph.Width + 1) * Dot;
    private const int MaxLabelLength = 16;

    public static float WidthOf(string text) => Shape(text).Length * Pitch;

    public static Vector2[][] Of(string text, Vector2 centre)
    {
        Glyph[] glyphs = Shape(text);
        Vector2 first = centre - new Vector2(glyphs.Length * Pitch - 2 * Dot, (Glyph.Height - 1) * Dot) / 2;
        return
        [
            .. from cell in Enumerable.Range(0, glyphs.Length)
               from x in Enumerable.Range(0, Glyph.Width)
               from y in Enumerable.Range(0, Glyph.Height)
               where glyphs[cell][x, y]
               select Outline.Box(first + new Vector2(cell * Pitch + x * Dot, y * Dot), Dot, Dot),
        ];
    }

    private static Glyph[] Shape(string text)
    {
        IReadOnlyDictionary<Rune, Glyph> font = DotFont.Default.Glyphs;
        return [.. text.EnumerateRunes().Take(MaxLabelLength).Select(rune => font.GetValueOrDefault(rune, font[new('?')]))];
    }
}
