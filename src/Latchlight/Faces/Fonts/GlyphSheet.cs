using System.Text;

namespace Latchlight.Faces;

/// <summary>
/// Reads the drawings in this folder. A sheet is a run of bands; a band is a line of characters, with each one's seven rows
/// below it.
/// </summary>
internal static class GlyphSheet
{
    private const int Pitch = Glyph.Width + 1;

    public static List<KeyValuePair<Rune, Glyph>> Parse(string sheet)
    {
        List<KeyValuePair<Rune, Glyph>> glyphs = [];
        string[] lines = sheet.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        for (int band = 0; band < lines.Length; band += Glyph.Height + 1)
        {
            for (int left = 0; left < lines[band].Length; left += Pitch)
            {
                ulong bits = 0;
                for (int y = 0; y < Glyph.Height; y++)
                    bits |= Glyph.RowBits(lines[band + 1 + y].AsSpan(left), y);

                // A soft hyphen is invisible in an editor, so the sheet has U+2010 in its place.
                char label = lines[band][left];
                glyphs.Add(new(new Rune(label == '‐' ? '\u00AD' : label), new Glyph(bits)));
            }
        }

        return glyphs;
    }
}
