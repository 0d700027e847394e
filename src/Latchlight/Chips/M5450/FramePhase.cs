using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>A rising clock on an M5450 bus.</summary>
/// <param name="Time">When it rose.</param>
/// <param name="Data">The level of DATA.</param>
/// <param name="Enabled">One bit per module, set where its ENABLE is low.</param>
/// <param name="Interrupted">One bit per module, set where its ENABLE has been high since the clock before.</param>
internal readonly record struct BusClock(long Time, bool Data, uint Enabled, uint Interrupted)
{
    /// <summary>ENABLE gates the data alone, so a disabled module shifts in zeros.</summary>
    public bool BitFor(int module) => Data && ((Enabled >> module) & 1) != 0;
}

/// <summary>
/// Finds where frames begin in a capture that may have started inside one. Nothing on the wire marks a start bit, so each of the
/// 36 possible phases is tried, and those win that put the fewest pauses inside frames.
/// </summary>
internal static class FramePhase
{
    /// <summary>Enough clocks to find the frames in traffic that never pauses.</summary>
    public const int LongestLead = 128 * M5450Sheet.FrameClocks;

    /// <summary>The first clock from which a module can be followed with an empty register.</summary>
    /// <param name="clocks">The first clocks of the capture.</param>
    /// <param name="module">The module.</param>
    /// <param name="start">When the capture began.</param>
    /// <param name="endsInPause">Whether the clock stopped after these.</param>
    public static int FirstCertainClock(IReadOnlyList<BusClock> clocks, int module, long start, bool endsInPause)
    {
        long[] gaps = [.. clocks.Skip(1).Zip(clocks, (clock, before) => clock.Time - before.Time).Order()];
        long leadIn = clocks[0].Time - start;
        if (ClockPauses.IsPause(leadIn, gaps.Length == 0 ? 0 : gaps[gaps.Length / 2]))
            return 0;

        // SPI rests after every eighth clock, so only a gap well beyond the usual tenth says anything about frames.
        long usual = gaps.Length == 0 ? leadIn : gaps[gaps.Length * 9 / 10];
        bool[] followsBreak =
        [
            .. clocks.Select((clock, index) =>
                (index == 0 ? leadIn : clock.Time - clocks[index - 1].Time) > usual * 3 / 2
                    || ((clock.Interrupted >> module) & 1) != 0),
            endsInPause,
        ];
        if (BeginsWithWholeBurst(clocks, module, followsBreak))
            return 0;

        Trial[] trials = [.. Enumerable.Range(0, M5450Sheet.FrameClocks).Select(tail => Try(clocks, module, tail, followsBreak))];
        int fewest = trials.Min(trial => trial.Breaks);
        Trial[] best = [.. trials.Where(trial => trial.Breaks == fewest)];
        if (followsBreak[0] && fewest == 0)
            return 0;

        for (int index = 0; index <= clocks.Count; index++)
        {
            if (Array.TrueForAll(best, trial => trial.IsIdleBefore[index]))
                return index;
        }

        // The phases never agree, as when one frame repeats without a gap. Bit 35 is nearly always sent as zero.
        return best.MinBy(trial => (trial.LastBitsSet, trial.IsIdleBefore.Count(isIdle => isIdle)))!.Tail;
    }

    /// <summary>
    /// A burst that the start of the capture cut is shorter than the next. Where there is no next, it must have a frame's length.
    /// </summary>
    private static bool BeginsWithWholeBurst(IReadOnlyList<BusClock> clocks, int module, bool[] followsBreak)
    {
        int[] ends = [.. Enumerable.Range(1, clocks.Count).Where(index => followsBreak[index] || index == clocks.Count)];
        if (ends[0] < M5450Sheet.DataBits)
            return false;
        if (followsBreak[0] || (ends.Length > 1 && ends[1] == 2 * ends[0]))
            return true;
        bool hasNext = ends.Length > 2 || (ends.Length == 2 && followsBreak[^1]);
        return !hasNext && clocks[0].BitFor(module) && (ends[0] <= 40 || ends[0] % M5450Sheet.FrameClocks == 0)
            && clocks.Count < LongestLead;
    }

    /// <summary>Follows the clocks as if the first <paramref name="tail"/> of them ended a frame that began earlier.</summary>
    private static Trial Try(IReadOnlyList<BusClock> clocks, int module, int tail, bool[] followsBreak)
    {
        var register = default(M5450Register);
        bool[] isIdleBefore = new bool[clocks.Count + 1];
        int breaks = 0, lastBitsSet = 0;
        for (int index = 0; index <= clocks.Count; index++)
        {
            isIdleBefore[index] = index >= tail && !register.IsInFrame;
            breaks += !isIdleBefore[index] && followsBreak[index] ? 1 : 0;
            if (index >= tail && index < clocks.Count && register.Clock(clocks[index].BitFor(module)) is { } frame)
                lastBitsSet += (int)(frame >> (M5450Sheet.DataBits - 1));
        }

        return new(tail, breaks, lastBitsSet, isIdleBefore);
    }

    private sealed record Trial(int Tail, int Breaks, int LastBitsSet, bool[] IsIdleBefore);
}
