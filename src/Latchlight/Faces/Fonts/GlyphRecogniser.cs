using System.Numerics;
using System.Text;

namespace Latchlight.Faces;

/// <summary>Finds the ASCII character that a shape from another 5 × 7 font stands for.</summary>
internal static class GlyphRecogniser
{
    private static readonly List<KeyValuePair<Rune, Glyph>> Forms = GlyphSheet.Parse(DefaultGlyphs.Ascii);

    public static Rune Read(Glyph glyph)
    {
        (Rune best, int least) = (Rune.ReplacementChar, 6);
        foreach ((Rune character, Glyph form) in Forms)
        {
            int distance = BitOperations.PopCount(form.Bits ^ glyph.Bits);
            if (distance < least)
                (best, least) = (character, distance);
        }

        return best;
    }
}
