namespace Latchlight.Parts;

/// <summary>The HCMS datasheet's "Part Numbering System": two intensity bins and a colour bin after the part number.</summary>
internal static class HcmsBins
{
    private const string IntensityBins = "KLMNP";

    private static readonly (double Min, double Max)[] Millicandela =
        [(18.40, 32.40), (27.60, 48.60), (41.40, 72.90), (62.10, 109.35), (93.15, 164.03)];

    private static readonly (double Min, double Max)[] GreenNanometres = [(576, 580), (573, 577), (570, 574), (567, 571)];

    /// <summary>The part as a label names it, or null if the suffix is none.</summary>
    public static Part? WithSuffix(Part part, string suffix) =>
        suffix.Length is >= 2 and <= 5 && (suffix.Length == 5 || char.IsAsciiLetter(suffix[0]))
            ? part with { OrderCode = $"{part.Name}-{suffix}", SuffixFigures = [.. Bins(part, suffix)] }
            : null;

    /// <summary>The relatives have datasheets of their own, whose bins may have the same letters and other limits.</summary>
    private static IEnumerable<Figure> Bins(Part part, string suffix) =>
        Intensity(suffix).Concat(Colour(part, suffix)).Select(bins => part.Series == Series.Hcms39 && part.Name[^1] >= '6'
            ? bins
            : bins.Unknown("the HCMS-39x6/39x7's limits"));

    private static Figure[] Intensity(string suffix)
    {
        if (suffix.StartsWith("00", StringComparison.Ordinal))
            return [];
        int low = IntensityBins.IndexOf(suffix[0], StringComparison.Ordinal);
        int high = IntensityBins.IndexOf(suffix[1], StringComparison.Ordinal);
        var bins = new Figure(Spec.None, $"Intensity bins {suffix[0]} to {suffix[1]}", "mcd", "Intensity Bin Limits")
        {
            Min = low < 0 ? null : Millicandela[low].Min,
            Max = high < 0 || high < low ? null : Millicandela[high].Max,
        };
        return [low < 0 || high < low ? bins.Unknown("the datasheet defines K, L, M, N and P, lowest first") : bins];
    }

    private static Figure[] Colour(Part part, string suffix)
    {
        char code = suffix.ElementAtOrDefault(2);
        (int first, int last) = code switch
        {
            'A' => (2, 3),
            'B' => (4, 5),
            'C' => (5, 6),
            'D' => (3, 4),
            'E' => (3, 5),
            _ => (0, 0),
        };
        if (code is '\0' or '0')
            return [];
        if (first == 0)
            return [Figure.Fact($"Colour code {code}", "Color Bin Range Identifier", "only A to E are defined").Unknown()];

        int defined = part.Colour == LedColour.Green ? GreenNanometres.Length : 0;
        var bins = new Figure(Spec.None, $"Colour bins {first} to {last}", "nm", "Color Bin Limits")
        {
            Min = last <= defined ? GreenNanometres[last - 1].Min : null,
            Max = first <= defined ? GreenNanometres[first - 1].Max : null,
        };
        return [last > defined ? bins.Unknown("the datasheet defines only bins 1 to 4, of green") : bins];
    }
}
