namespace Latchlight.Captures.Mapping;

/// <summary>The outputs that switch a board's banks.</summary>
/// <param name="Switches">The outputs, or none if the board is not duplexed.</param>
/// <param name="Lookalikes">Other outputs that could take the place of one of them.</param>
internal sealed record Banks(ulong Switches, ulong Lookalikes = 0);

/// <summary>Finds bank switches: outputs that take turns quickly, each bringing its own picture.</summary>
internal static class BankFinder
{
    private const int MaxBanks = 8, MinScans = 3, SampleBlocks = 8, FramesPerBlock = 256;

    /// <summary>100 ms. Outputs that take turns more slowly than this are lamps.</summary>
    private const long MaxScanPicoseconds = 100_000_000_000;

    public static Banks Find(List<Frame> frames, int outputs)
    {
        List<Frame> sample = Sample(frames);
        (ulong Switches, int Turns)[] candidates =
        [
            .. Candidates(sample, outputs).Distinct()
                .Where(switches => BringOwnPictures(sample, switches))
                .Select(switches => (switches, CountTurns(frames, switches))),
        ];
        if (candidates.Length == 0)
            return new(0);

        int maxTurns = candidates.Max(candidate => candidate.Turns);
        ulong[] best =
        [
            .. from candidate in candidates
               where candidate.Turns >= maxTurns - 2
               orderby IsAtEitherEnd(candidate.Switches, outputs) descending,
                   candidate.Switches.Count() descending, candidate.Switches.Width()
               select candidate.Switches,
        ];

        // A segment that is always lit in one bank alone moves exactly as that bank's switch does. Boards use their first or
        // last outputs as switches, so a single candidate at either end settles it.
        bool isSettled = best.Count(switches => IsAtEitherEnd(switches, outputs)) == 1;
        return new(best[0], isSettled ? 0 : best.Union() & ~best[0]);
    }

    /// <summary>
    /// Whether the frames keep coming round in a short cycle, as they do when something other than the chip switches the banks.
    /// </summary>
    public static bool ComeRoundInCycle(List<Frame> frames, ulong segments)
    {
        var lit = new List<ulong>();
        foreach (Frame frame in Sample(frames))
        {
            if (!frame.IsGap && (frame.Outputs & segments) is not 0 and var outputs && (lit.Count == 0 || lit[^1] != outputs))
                lit.Add(outputs);
        }

        int Distance(int period) => lit.Skip(period).Zip(lit, (later, earlier) => (later ^ earlier).Count()).Sum();
        int toNext = Distance(1);
        return Enumerable.Range(2, MaxBanks - 1).Any(period => lit.Count > period * MinScans && Distance(period) < toNext / 2);
    }

    private static bool IsAtEitherEnd(ulong switches, int outputs)
    {
        // Boards for the M5451 are often laid out to take an M5450 too.
        const int M5450Outputs = 34;
        int end = switches.Lowest() + switches.Count();
        return switches.Width() == switches.Count() && (switches.Has(0) || end >= Math.Min(outputs, M5450Outputs));
    }

    private static List<Frame> Sample(List<Frame> frames)
    {
        if (frames.Count <= SampleBlocks * FramesPerBlock)
            return frames;
        var sample = new List<Frame>();
        for (int block = 0; block < SampleBlocks; block++)
            sample.AddRange([.. frames.Slice(block * (frames.Count / SampleBlocks), FramesPerBlock), new(0, Frame.Gap)]);
        return sample;
    }

    /// <summary>Sets of outputs that are hardly ever on together. A lamp test may switch on all banks at once.</summary>
    private static IEnumerable<ulong> Candidates(List<Frame> frames, int outputs)
    {
        int[,] together = new int[outputs, outputs];
        foreach (int[] lit in frames.Where(frame => !frame.IsGap).Select(frame => frame.Outputs.ToBits()))
        {
            foreach (int first in lit)
            {
                foreach (int second in lit)
                    together[first, second]++;
            }
        }

        bool AreExclusive(int first, int second) =>
            together[first, second] * 20 <= Math.Min(together[first, first], together[second, second]);

        int[] active = [.. Enumerable.Range(0, outputs).Where(bit => together[bit, bit] >= MinScans)];
        foreach (int seed in active)
        {
            int[][] orders =
            [
                [.. active.OrderBy(bit => Math.Abs(bit - seed))],
                [.. active.OrderBy(bit => Math.Abs(together[bit, bit] - together[seed, seed]))],
            ];
            foreach (int[] order in orders)
            {
                List<int> set = [seed];
                foreach (int bit in order.Where(bit => set.Count < MaxBanks && set.All(member => AreExclusive(member, bit))))
                    set.Add(bit);
                if (set.Count > 1)
                    yield return set.ToMask();
            }
        }
    }

    private static int CountTurns(List<Frame> frames, ulong switches)
    {
        int turns = 0;
        ulong previous = 0;
        foreach (Frame frame in frames)
        {
            ulong on = frame.IsGap ? 0 : frame.Outputs & switches;
            if (on.Count() == 1 && on != previous)
                turns++;
            if (on != 0)
                previous = on;
        }

        return turns;
    }

    /// <summary>One frame for each turn of a bank, with all that was lit in the turn.</summary>
    private static List<Frame> Turns(List<Frame> frames, ulong switches)
    {
        var turns = new List<Frame>();
        foreach (Frame frame in frames.Where(frame => frame.IsGap || (frame.Outputs & switches).Count() == 1))
        {
            if (turns.Count > 0 && (turns[^1].Outputs & switches) == (frame.Outputs & switches))
                turns[^1] = turns[^1] with { Outputs = turns[^1].Outputs | frame.Outputs };
            else
                turns.Add(frame);
        }

        return turns;
    }

    /// <summary>Tells bank switches from lamps that flash in turn beside a steady picture.</summary>
    private static bool BringOwnPictures(List<Frame> frames, ulong switches)
    {
        var latestOfBank = new Dictionary<ulong, Frame>();
        int turns = 0, quickTurns = 0, toSameBank = 0, toOtherBank = 0;
        Frame previous = default;
        foreach (Frame frame in Turns(frames, switches))
        {
            ulong on = frame.Outputs & switches;
            if (frame.IsGap)
            {
                latestOfBank.Clear();
                continue;
            }

            if (latestOfBank.TryGetValue(on, out Frame earlier))
            {
                turns++;
                quickTurns += frame.Picoseconds - earlier.Picoseconds <= MaxScanPicoseconds ? 1 : 0;
                toSameBank += (frame.Outputs ^ earlier.Outputs).Count();
                toOtherBank += ((frame.Outputs ^ previous.Outputs) & ~switches).Count();
            }

            latestOfBank[on] = previous = frame;
        }

        // A meter may show new digits in every scan. Its banks still differ by about a digit's worth of segments.
        const int SegmentsOfADigit = 6;
        bool isScanned = quickTurns >= Math.Max(turns * 0.8, frames.Count / 12.0) && turns >= (MinScans - 1) * 2;
        return isScanned && (toSameBank < 0.6 * toOtherBank || toOtherBank >= SegmentsOfADigit * turns);
    }
}
