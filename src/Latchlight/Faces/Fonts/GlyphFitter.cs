using System.Text;

namespace Latchlight.Faces;

/// <summary>
/// Places a BDF font's glyphs in the 5 × 7 cell. Fonts differ in their padding, so only the lit dots are measured. The cell is
/// placed where most glyphs fit. A glyph that sticks out, usually by its descender, is shifted into the cell.
/// </summary>
internal static class GlyphFitter
{
    public static List<KeyValuePair<Rune, Glyph>> Fit(BdfFont font, string name)
    {
        (List<BdfGlyph> glyphs, BdfBox box) = font;
        if (glyphs.Count == 0)
            throw new InputException(name, null, "the font has no glyph with a character code. Give each glyph an ENCODING.");

        // Capitals and digits that are too big mean the wrong font. Any other glyph that is too big is left out.
        List<BdfGlyph> fitting = glyphs.FindAll(Fits);
        BdfGlyph? tooBig = glyphs.Find(glyph => IsCapitalOrDigit(glyph) && !Fits(glyph));
        bool mostlyFits = fitting.Count(IsCapitalOrDigit) >= 0.9 * glyphs.Count(IsCapitalOrDigit);
        if (!mostlyFits || !fitting.Exists(glyph => glyph.Height > 0) && fitting.Count < glyphs.Count)
            throw TooBig(tooBig ?? glyphs.First(glyph => !Fits(glyph)), name);

        List<BdfGlyph> guides = fitting.FindAll(glyph => glyph.Height > 0);
        if (guides.Exists(IsCapitalOrDigit))
            guides = guides.FindAll(glyph => glyph.Character.Value is > ' ' and <= '~');
        int left = BestStart(guides.ConvertAll(glyph => (glyph.Left, glyph.Width)), (box.Left, box.Width), Glyph.Width);
        int bottom = BestStart(guides.ConvertAll(glyph => (glyph.Bottom, glyph.Height)), (box.Bottom, box.Height), Glyph.Height);
        return glyphs.ConvertAll(Shortened).FindAll(Fits)
            .ConvertAll(glyph => KeyValuePair.Create(glyph.Character, Place(glyph, left, bottom)));
    }

    private static bool Fits(BdfGlyph glyph) => glyph is { Width: <= Glyph.Width, Height: <= Glyph.Height };

    private static bool IsCapitalOrDigit(BdfGlyph glyph) => glyph.Character.Value is (>= 'A' and <= 'Z') or (>= '0' and <= '9');

    /// <summary>The cell's position on one axis that holds the most glyphs. In a tie, the nearest to the font's box.</summary>
    private static int BestStart(List<(int Start, int Length)> extents, (int Start, int Length) box, int size)
    {
        // A box no larger than the cell says where the cell is. In a larger one, letters start at the origin.
        int declared = box.Length <= size ? box.Start : Math.Clamp(0, box.Start, box.Start + box.Length - size);
        Dictionary<int, int> glyphsAt = new() { [declared] = 0 };
        foreach ((int start, int length) in extents)
        {
            for (int cell = start + length - size; cell <= start; cell++)
                glyphsAt[cell] = glyphsAt.GetValueOrDefault(cell) + 1;
        }

        return glyphsAt.MaxBy(pair => (pair.Value, -Math.Abs(pair.Key - declared))).Key;
    }

    /// <summary>A glyph that is too tall, such as a j with its tail, loses rows that repeat the one above.</summary>
    private static BdfGlyph Shortened(BdfGlyph glyph)
    {
        for (int y = glyph.Height - 1; y > 0 && glyph.Height > Glyph.Height; y--)
        {
            if (glyph.Rows[y] == glyph.Rows[y - 1])
                glyph = glyph with { Rows = [.. glyph.Rows.AsSpan(0, y), .. glyph.Rows.AsSpan(y + 1)] };
        }

        return glyph;
    }

    private static Glyph Place(BdfGlyph glyph, int cellLeft, int cellBottom)
    {
        int left = Math.Clamp(glyph.Left - cellLeft, 0, Glyph.Width - glyph.Width);
        int top = Math.Clamp(cellBottom + Glyph.Height - glyph.Top, 0, Glyph.Height - glyph.Height);
        ulong bits = 0;
        for (int y = 0; y < glyph.Height; y++)
        {
            for (int x = 0; x < glyph.Width; x++)
                bits |= (long)(glyph.Rows[y] << x) < 0 ? Glyph.Bit(left + x, top + y) : 0;
        }

        return new Glyph(bits);
    }

    private static InputException TooBig(BdfGlyph glyph, string name) => new(
        name,
        $"line {glyph.Line}",
        $"the font is too big: {Printable.Quote(glyph.Character.ToString())} is {glyph.Width} × {glyph.Height} dots, "
        + $"and the display has {Glyph.Width} × {Glyph.Height}. Use a smaller font.");
}
