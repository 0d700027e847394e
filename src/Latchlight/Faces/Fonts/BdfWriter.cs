using System.Text;
using static System.FormattableString;

namespace Latchlight.Faces;

/// <summary>Writes a font in Adobe's Glyph Bitmap Distribution Format, version 2.1.</summary>
internal static class BdfWriter
{
    private const int MaxFamilyLength = 64;

    public static void Write(DotFont font, Stream stream)
    {
        // The family is a field of the X font name, which allows little but letters and digits.
        string family = string.Concat(font.Name.Take(MaxFamilyLength).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));
        using var writer = new StreamWriter(stream, Encoding.ASCII, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(Invariant($"""
            STARTFONT 2.1
            FONT -Misc-{family}-Medium-R-Normal--7-70-75-75-C-60-ISO10646-1
            SIZE 7 75 75
            FONTBOUNDINGBOX 5 7 0 0
            STARTPROPERTIES 6
            FAMILY_NAME "{family}"
            PIXEL_SIZE 7
            FONT_ASCENT 7
            FONT_DESCENT 0
            CHARSET_REGISTRY "ISO10646"
            CHARSET_ENCODING "1"
            ENDPROPERTIES
            CHARS {font.Glyphs.Count}
            """));
        foreach ((Rune character, Glyph glyph) in font.Glyphs)
        {
            writer.WriteLine(Invariant($"""
                STARTCHAR U+{character.Value:X4}
                ENCODING {character.Value}
                SWIDTH 823 0
                DWIDTH 6 0
                BBX 5 7 0 0
                BITMAP
                """));
            for (int y = 0; y < Glyph.Height; y++)
                writer.WriteLine(Invariant($"{Enumerable.Range(0, Glyph.Width).Sum(x => glyph[x, y] ? 0x80 >> x : 0):X2}"));
            writer.WriteLine("ENDCHAR");
        }

        writer.WriteLine("ENDFONT");
    }
}
