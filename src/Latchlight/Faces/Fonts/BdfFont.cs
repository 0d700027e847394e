using System.Numerics;
using System.Text;

namespace Latchlight.Faces;

/// <summary>The glyphs of a BDF file, and the box that it says holds them all.</summary>
internal sealed record BdfFont(List<BdfGlyph> Glyphs, BdfBox Box);

/// <summary>A bounding box, with its lower left corner measured from the origin on the baseline.</summary>
internal readonly record struct BdfBox(int Width, int Height, int Left, int Bottom);

/// <summary>A glyph as a BDF file has it, cropped to its lit dots. X grows rightward and Y upward from the baseline.</summary>
/// <param name="Character">What it stands for.</param>
/// <param name="Line">The line of the file where it starts.</param>
/// <param name="Left">The X of its left-most lit column.</param>
/// <param name="Bottom">The Y of its lowest lit row.</param>
/// <param name="Width">The number of columns from the first lit one to the last.</param>
/// <param name="Rows">Its rows from the top, with the left-most column in the highest bit.</param>
internal sealed record BdfGlyph(Rune Character, int Line, int Left, int Bottom, int Width, ulong[] Rows)
{
    public int Height => Rows.Length;

    public int Top => Bottom + Height;

    public static BdfGlyph Cropped(Rune character, int line, int left, int bottom, ReadOnlySpan<ulong> rows)
    {
        int last = rows.LastIndexOfAnyExcept(0UL);
        if (last < 0)
            return new(character, line, 0, 0, 0, []);

        ulong[] lit = rows[rows.IndexOfAnyExcept(0UL)..(last + 1)].ToArray();
        ulong columns = lit.Aggregate((all, row) => all | row);
        int margin = BitOperations.LeadingZeroCount(columns);
        for (int y = 0; y < lit.Length; y++)
            lit[y] <<= margin;
        int width = 64 - margin - BitOperations.TrailingZeroCount(columns);
        return new(character, line, left + margin, bottom + rows.Length - 1 - last, width, lit);
    }
}
