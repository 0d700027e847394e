namespace Latchlight.Parts;

/// <summary>Matches part numbers as people write them against the catalogue.</summary>
internal static class PartNames
{
    private const int LongestName = 40;

    /// <summary>The letters and digits alone, in upper case.</summary>
    public static string Squeeze(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    public static Part? Find(string name)
    {
        string wanted = Squeeze(name);
        Part? best = null;
        foreach (Part part in Part.All)
        {
            string known = Squeeze(part.Name);
            if (wanted == known)
                return part;
            if (wanted.StartsWith(known, StringComparison.Ordinal))
                best = WithSuffix(part, wanted[known.Length..]) ?? best;
        }

        return best ?? LtmSheet.WithoutColour(wanted) ?? M5450Sheet.FromLabel(wanted);
    }

    /// <summary>The part numbers that are the fewest keystrokes from the name, as a list in words.</summary>
    public static string Nearest(string name)
    {
        string wanted = Squeeze(name);
        wanted = wanted[..Math.Min(wanted.Length, LongestName)];
        IEnumerable<string> nearest = Part.All.Select(part => part.Name)
            .OrderBy(known => Squeeze(known).Contains(wanted, StringComparison.Ordinal) ? 0 : Distance(wanted, Squeeze(known)))
            .Take(5);
        return string.Join(", ", nearest);
    }

    private static Part? WithSuffix(Part part, string suffix) => part.Series switch
    {
        Series.Hcms39 or Series.Hcms29 => HcmsBins.WithSuffix(part, suffix),
        Series.Tsm => TsmSheet.WithSuffix(part, suffix),
        Series.Til311 when suffix is "P" or "A" => part with { OrderCode = part.Name + suffix },
        _ => null,
    };

    /// <summary>Levenshtein's distance, with a swap of neighbours counted as one slip.</summary>
    private static int Distance(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
