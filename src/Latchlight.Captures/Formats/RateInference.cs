namespace Latchlight.Captures.Formats;

/// <summary>Finds an analyser's sample rate from the times of its changes, which all lie on its grid.</summary>
/// <remarks>
/// Very regular traffic fits a coarser grid as well. That errs on the safe side: fewer timing errors are certain.
/// </remarks>
internal static class RateInference
{
    /// <summary>How many changes to look at.</summary>
    public const int Lead = 4000;

    // Saleae's software rounds times to a nanosecond, now and then to the wrong side.
    private const long PicosecondsPerNanosecond = 1000;
    private const double Tolerance = 1.5 * PicosecondsPerNanosecond;
    private const double FinestRoundedPeriod = 4 * Tolerance;
    private const int MaxSamplesInShortestGap = 100_000;
    private const int MaxTrials = 4_000_000;

    /// <summary>The clock of a file that gives its times in picoseconds.</summary>
    /// <param name="times">The times of its first changes.</param>
    /// <param name="knownHertz">The rate, if it was given or stated.</param>
    public static CaptureClock ClockOf(IReadOnlyList<long> times, double? knownHertz)
    {
        long[] gaps = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier).Where(gap => gap > 0).Distinct().Order()];
        long divisor = gaps.Aggregate(0L, GreatestCommonDivisor);
        double? hertz = knownHertz ?? divisor switch
        {
            0 => null,
            > PicosecondsPerNanosecond => 1e12 / divisor,
            _ => FitRoundedGrid(gaps) ?? 1e12 / divisor,
        };
        return CaptureClock.OfTimes(TickScale.Picosecond, hertz);
    }

    private static long GreatestCommonDivisor(long a, long b) => b == 0 ? a : GreatestCommonDivisor(b, a % b);

    /// <summary>
    /// Tries the shortest gap as one sample, two, and so on. Each longer gap narrows the period or rules it out.
    /// </summary>
    private static double? FitRoundedGrid(long[] gaps)
    {
        int trials = 0;
        for (int samples = 1; samples <= MaxSamplesInShortestGap && gaps[0] / samples >= FinestRoundedPeriod; samples++)
        {
            double shortest = (gaps[0] - Tolerance) / samples, longest = (gaps[0] + Tolerance) / samples;
            for (int i = 1; i < gaps.Length && shortest <= longest; i++)
            {
                if (++trials > MaxTrials)
                    return null;
                double fewest = Math.Ceiling((gaps[i] - Tolerance) / longest);
                double most = Math.Floor((gaps[i] + Tolerance) / shortest);
                shortest = Math.Max(shortest, (gaps[i] - Tolerance) / most);
                longest = Math.Min(longest, (gaps[i] + Tolerance) / fewest);
            }

            if (shortest <= longest)
                return Roundest(1e12 / longest, 1e12 / shortest);
        }

        return null;
    }

    /// <summary>The number in a range that has the fewest significant digits.</summary>
    private static double Roundest(double low, double high)
    {
        for (double unit = 1e12; unit >= 1; unit /= 10)
        {
            if (Math.Ceiling(low / unit) * unit is var round && round <= high)
                return round;
        }

        return low;
    }
}
