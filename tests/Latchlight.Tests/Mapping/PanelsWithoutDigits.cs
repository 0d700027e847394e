namespace Latchlight.Tests.Mapping;

/// <summary>Made-up traffic for panels that have no seven-segment digit.</summary>
internal static class PanelsWithoutDigits
{
    private const int Outputs = 34;
    private const long Millisecond = 1_000_000;

    public static string[] Kinds { get; } = ["lamps", "bar graph", "matrix"];

    public static (long Nanoseconds, ulong Outputs)[] Frames(string kind, int seed)
    {
        var random = new Random(seed);
        int count = random.GetItems([6, 12, 25, 60, 300, 1500], 1)[0];
        int[] wiring = [.. Enumerable.Range(0, Outputs)];
        if (random.Next(3) == 0)
            random.Shuffle(wiring);
        IEnumerable<ulong> pictures = kind switch
        {
            "lamps" => Lamps(random),
            "bar graph" => BarGraphs(random),
            _ => Matrix(random),
        };
        ulong Wire(ulong picture) =>
            wiring.Index().Aggregate(0UL, (all, led) => all | (((picture >> led.Index) & 1) << led.Item));
        long period = (kind == "matrix" ? 2 : 100) * Millisecond;
        count *= kind == "matrix" ? 8 : 1;
        return [.. pictures.Take(count).Select((picture, index) => (index * period, Wire(picture)))];
    }

    /// <summary>
    /// Lamps that change at random, quickly or slowly; a running light; a binary or a Gray count; a few scenes.
    /// </summary>
    private static IEnumerable<ulong> Lamps(Random random)
    {
        int lamps = random.Next(7, Outputs + 1), style = random.Next(7);
        ulong all = (1UL << lamps) - 1, lit = (ulong)random.NextInt64();
        ulong[] scenes = [.. Enumerable.Range(0, random.Next(2, 9)).Select(_ => (ulong)random.NextInt64())];
        for (ulong step = 1; ; step++)
        {
            lit = style switch
            {
                0 => (ulong)random.NextInt64(),
                1 => lit ^ (1UL << random.Next(lamps)),
                2 => lit ^ (ulong)(random.NextInt64() & random.NextInt64() & random.NextInt64()),
                3 => ((1UL << scenes.Length) - 1) << (int)(step % (ulong)lamps) >> (scenes.Length - 1),
                4 => step,
                5 => step ^ (step >> 1),
                _ => scenes[random.Next(scenes.Length)],
            };
            yield return lit & all;
        }
    }

    /// <summary>One to three bars that follow one signal more or less closely, some with a dot for the peak.</summary>
    private static IEnumerable<ulong> BarGraphs(Random random)
    {
        int bars = random.Next(1, 4), length = random.Next(7, (Outputs / bars) + 1), stride = random.Next(1, length);
        int spread = random.Next(4), level = length / 2, peak = 0;
        bool hasPeak = random.Next(3) == 0;
        while (true)
        {
            level = Math.Clamp(level + random.Next(-stride, stride + 1), 1, length);
            peak = Math.Max(level, peak - random.Next(2));
            ulong lit = 0;
            for (int bar = 0; bar < bars; bar++)
            {
                ulong column = (1UL << Math.Clamp(level + random.Next(-spread, spread + 1), 1, length)) - 1;
                lit |= (column | (hasPeak ? 1UL << (peak - 1) : 0)) << (bar * length);
            }

            yield return lit;
        }
    }

    /// <summary>Numerals of 3 × 5 dots: scrolling through scanned rows, or counting on two characters driven directly.</summary>
    private static IEnumerable<ulong> Matrix(Random random)
    {
        const int Rows = 5;
        string[] font = ["75557", "26227", "71747", "71317", "55711", "74717", "74757", "71122", "75757", "75717"];
        ulong RowOf(int numeral, int row) => (ulong)(font[numeral % 10][row] - '0');
        bool isScanned = random.Next(3) > 0;
        int[] text = random.GetItems([.. Enumerable.Range(0, 10)], 40);
        for (int step = 0; ; step++)
        {
            int row = step % Rows, column = step / (Rows * 3);
            ulong line = Enumerable.Range(column / 4, 8).Aggregate(0UL, (all, at) => (all << 4) | RowOf(text[at % 40], row));
            ulong direct = Enumerable.Range(0, Rows)
                .Aggregate(0UL, (all, at) => (all << 6) | (RowOf(step / 10, at) << 3) | RowOf(step, at));
            yield return isScanned ? (1UL << row) | (((line >> (4 - (column % 4))) & 0xFFFFFFF) << Rows) : direct;
        }
    }
}
