namespace Latchlight.Captures.Detection;

/// <summary>How much the bursts of a clock look like M5450 frames. A burst's bits are held as text, first bit first.</summary>
internal static class M5450Evidence
{
    public const int FrameClocks = 36;

    private const int PaddedClocks = 40, MostBitsRead = 8000;

    /// <summary>The share of the bursts that are frames, halved where that might be chance. Spare zeros say nothing.</summary>
    /// <param name="data">The wire to read.</param>
    /// <param name="clock">The wire to read it by.</param>
    /// <param name="bursts">Runs of that clock's rising edges.</param>
    public static double Score(Wire data, Wire clock, Range[] bursts)
    {
        var judged = new List<(string Bits, double Fit)>();
        foreach (Range burst in bursts)
        {
            long[] times = clock.Rises[burst];
            string bits = string.Concat(times.Take(MostBitsRead).Select(time => data.IsHighBefore(time) ? '1' : '0'));
            double fit = IsI2c(bits, data, clock, times) ? 0 : Fit(bits, isAlone: bursts.Length == 1);
            bool mayBeCut = bits.Length < 2 * PaddedClocks && (burst.Start.Value == 0 || burst.End.Value == clock.Rises.Length);
            if (bits.Contains('1') && (fit > 0 || !mayBeCut))
                judged.Add((bits, fit));
        }

        string[] frames = [.. judged.Where(burst => burst.Fit > 0).Select(burst => burst.Bits)];
        string[] patterns = [.. frames.Where(bits => bits.Trim('0').Contains('0')).Distinct()];
        if (patterns.Length == 0)
            return judged.Select(burst => burst.Fit).DefaultIfEmpty().Average() / 2;

        // Five bytes that begin with a one are common on any SPI bus, so they must all fit, and be more than one plain command.
        double share = judged.Average(burst => burst.Fit);
        bool isOneCommand = patterns is [{ Length: <= PaddedClocks } only] && Pulses(only) < 4;
        bool mayBeChance = (frames.Length == 1 && bursts.Length > 3)
            || (frames.All(bits => bits.Length % 8 == 0) && (share < 0.9 || isOneCommand));
        return share * ((mayBeChance ? 0.5 : 1) + (Math.Min(patterns.Length, 10) / 200.0));
    }

    private static int Pulses(string bits) => bits.AsSpan().Count("01");

    /// <summary>1 for whole frames with nothing but padding round them, a little less for a frame a clock or two out.</summary>
    private static double Fit(string bits, bool isAlone)
    {
        var starts = new List<int>();
        for (int start = bits.IndexOf('1'); start >= 0; start = bits.IndexOf('1', Math.Min(bits.Length, start + FrameClocks)))
            starts.Add(start);
        if (starts is [0, ..] && bits.Length is FrameClocks - 2 or FrameClocks - 1 or FrameClocks + 1)
            return bits.Length > FrameClocks && starts.Count == 1 ? 1 : 0.8;
        return starts.Count > 0 && (starts.Count > 8 ? IsSteadyRun(bits, starts) : IsPaddedEvenly(bits, starts, isAlone)) ? 1 : 0;
    }

    /// <summary>In a long run, a wrong first guess at the phase soon falls into step, so its later half is what counts.</summary>
    private static bool IsSteadyRun(string bits, List<int> starts)
    {
        long[] later = [.. starts.Skip(starts.Count / 2).Select(start => (long)start)];
        return later.Gaps().Distinct().Count() == 1 && later.All(start => bits[(int)start - 1] == '0')
            && Pulses(bits) >= 2 * starts.Count && !RepeatsWithinAFrame(bits);
    }

    /// <summary>
    /// Firmware pads every frame alike, to a whole byte or with a frame's worth of zeros, where chance would not.
    /// </summary>
    private static bool IsPaddedEvenly(string bits, List<int> starts, bool isAlone)
    {
        // Any other padding does no harm either, but is also what a memory's command or a lone event looks like.
        bool isRich = !isAlone && Pulses(bits) >= 3 * starts.Count;
        bool IsPadding(int zeros) =>
            zeros is (>= 0 and <= 4) or (>= FrameClocks - 4 and <= PaddedClocks + 4) || (zeros > 0 && isRich);

        int before = starts[0], after = bits.Length - starts[^1] - FrameClocks;
        IEnumerable<int> between = starts.Skip(1).Zip(starts, (start, last) => start - last - FrameClocks);
        return IsPadding(before) && IsPadding(after) && between.All(zeros => zeros == after || zeros == before + after)
            && (bits.Length % 8 != 0 || starts.TrueForAll(start => start % 4 == 0));
    }

    /// <summary>A counter's bit, or another clock, falls into step with any frame length.</summary>
    private static bool RepeatsWithinAFrame(string bits) => Enumerable.Range(1, FrameClocks - 1).Any(period =>
        bits.Zip(bits.Skip(period)).Count(pair => pair.First != pair.Second) * 4 < Pulses(bits));

    /// <summary>Four bytes of I²C take 37 clocks, but then its data rises while the clock is high, and both rest so.</summary>
    private static bool IsI2c(string bits, Wire data, Wire clock, long[] times)
    {
        if (bits.Length <= 9 || bits.Length % 9 is not (1 or 2) || bits[8] != '0' || bits[^1] != '0')
            return false;
        ReadOnlySpan<long> afterwards = data.Edges.AsSpan(data.Edges.CountBefore(times[^1] + 1));
        return afterwards is [var stop, ..] && stop - times[^1] < times[8] - times[0]
            && clock.EdgesWithin(times[^1], afterwards is [_, var nextStart, ..] ? nextStart : long.MaxValue) == 0;
    }
}
