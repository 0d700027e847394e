using System.Numerics;
using System.Text;

namespace Latchlight.Faces;

/// <summary>
/// Finds the character that a shape from another 5 × 7 font stands for: the nearest of our own letter forms, if any is near.
/// </summary>
internal static class GlyphRecogniser
{
    private const int NotAsciiPenalty = 7;
    private const int NarrowPenalty = 2;
    private const int ShortPenalty = 2;
    private const int SidewaysPenalty = 1;
    private const int RaisedPenalty = 3;
    private const int MaxCost = 6 * FormIndex.DotCost;

    private const ulong LeftColumn = 0x7F;
    private const ulong RightColumn = LeftColumn << 32;
    private const ulong TopRow = 0x01_01_01_01_01;
    private const ulong BottomRow = TopRow << 6;

    private static readonly LetterForm[] Drawn =
    [
        .. Forms(DefaultGlyphs.Ascii, 0),
        .. Forms(OtherLetterForms.Ascii, 0),
        .. Forms(DefaultGlyphs.Latin1, NotAsciiPenalty),
        .. Forms(DefaultGlyphs.Katakana, NotAsciiPenalty),
    ];

    private static readonly FormIndex DrawnIndex = new(Drawn);
    private static FormIndex[]? _derivedByDarkEdges;

    public static Rune Read(Glyph glyph)
    {
        ulong dots = glyph.Bits;
        char best = '\uFFFD';

        // The fewer dots a shape has, the fewer may be out of place.
        int cost = Math.Min(MaxCost, 2 + 2 * BitOperations.PopCount(dots)) + 1;
        DrawnIndex.Improve(dots, 0, ref best, ref cost);
        if (cost > 0 && DarkEdges(dots) != 0)
            TrySmallerForms(dots, ref best, ref cost);
        return new Rune(best);
    }

    /// <summary>A shape that leaves an edge dark may be from a smaller font, or be shifted by a dot from ours.</summary>
    private static void TrySmallerForms(ulong dots, ref char best, ref int cost)
    {
        FormIndex[] indexes = _derivedByDarkEdges ??= Derive();
        ReadOnlySpan<ulong> places = [dots, Shifted(dots, LeftColumn, dots >> 8), Shifted(dots, RightColumn, dots << 8)];
        foreach (ulong across in places)
        {
            ReadOnlySpan<ulong> heights = [across, Shifted(across, TopRow, across >> 1), Shifted(across, BottomRow, across << 1)];
            foreach (ulong moved in heights)
            {
                int penalty = (across == dots ? 0 : SidewaysPenalty) + (moved == across ? 0 : RaisedPenalty);
                if (moved != 0)
                    indexes[DarkEdges(moved)].Improve(moved, penalty, ref best, ref cost);
            }
        }
    }

    /// <summary>One bit for each edge of the cell that the shape does not touch.</summary>
    private static int DarkEdges(ulong dots) => ((dots & LeftColumn) == 0 ? 1 : 0) | ((dots & RightColumn) == 0 ? 2 : 0)
        | ((dots & TopRow) == 0 ? 4 : 0) | ((dots & BottomRow) == 0 ? 8 : 0);

    private static List<LetterForm> Forms(string sheet, int penalty) =>
        GlyphSheet.Parse(sheet).ConvertAll(pair => new LetterForm(pair.Value.Bits, (char)pair.Key.Value, penalty));

    /// <summary>Derives the narrower and shorter forms, which fonts use that leave a column or a row dark for spacing.</summary>
    private static FormIndex[] Derive()
    {
        List<LetterForm> forms = [.. Drawn.Where(form => char.IsAscii(form.Character))];
        Extend(forms, NarrowPenalty, dots => (dots & LeftColumn) == 0 && (dots & RightColumn) == 0
            ? []
            : [WithoutColumn(dots, 1), WithoutColumn(dots, 2), WithoutColumn(dots, 3), WithMiddleShared(dots)]);
        Extend(forms, ShortPenalty, dots => [.. Enumerable.Range(1, Glyph.Height - 2).Select(y => WithoutRow(dots, y))]);

        var indexes = new FormIndex[1 << 4];
        for (int edges = 0; edges < indexes.Length; edges++)
            indexes[edges] = new FormIndex([.. forms.FindAll(form => DarkEdges(form.Dots) == edges)]);
        return indexes;
    }

    private static void Extend(List<LetterForm> forms, int penalty, Func<ulong, ulong[]> variantsOf)
    {
        HashSet<ulong> known = [.. forms.Select(Key)];
        foreach (LetterForm form in forms.ToArray())
        {
            foreach (ulong dots in variantsOf(form.Dots))
            {
                LetterForm variant = form with { Dots = dots, Penalty = form.Penalty + penalty };
                if (dots != 0 && known.Add(Key(variant)))
                    forms.Add(variant);
            }
        }

        static ulong Key(LetterForm form) => form.Dots | (ulong)form.Character << 40;
    }

    // Four columns have no middle one, so the two inner columns share its dots.
    private static ulong WithMiddleShared(ulong dots)
    {
        ulong middle = dots & LeftColumn << 16;
        return dots & 0xFFFF | middle >> 8 | middle | dots >> 24 << 16;
    }

    // The next three methods return 0 if the change would remove a stroke of the character.
    private static ulong Shifted(ulong dots, ulong edge, ulong shifted) => (dots & edge) == 0 ? shifted : 0;

    private static ulong WithoutColumn(ulong dots, int x)
    {
        ulong before = (1UL << (8 * x)) - 1;
        return IsSpare(dots, LeftColumn << (8 * x), 8) ? dots & before | dots >> 8 & ~before : 0;
    }

    private static ulong WithoutRow(ulong dots, int y)
    {
        ulong above = TopRow * ((1UL << y) - 1);
        return IsSpare(dots, TopRow << y, 1) ? dots & above | dots >> 1 & ~above & Glyph.AllDots : 0;
    }

    /// <summary>Whether a line of dots nearly repeats a neighbour, and is neither a gap nor the tip of a stroke.</summary>
    private static bool IsSpare(ulong dots, ulong line, int step)
    {
        ulong own = dots & line, before = dots << step & line, after = dots >> step & line;
        if (own == 0)
            return before == 0 || after == 0;
        bool holdsTip = step > 1 && (own & ~before & ~after & (TopRow | BottomRow)) != 0 && BitOperations.PopCount(own) == 1;
        return !holdsTip && (BitOperations.PopCount(own & ~before) <= 1 || BitOperations.PopCount(own & ~after) <= 1);
    }
}
