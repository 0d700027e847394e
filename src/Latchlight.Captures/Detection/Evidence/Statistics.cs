namespace Latchlight.Captures.Detection;

/// <summary>The few measures by which traffic is judged. Times are in ascending order.</summary>
internal static class Statistics
{
    /// <summary>The fraction of the items for which something holds, or 0 if there are none.</summary>
    public static double Share<T>(this IEnumerable<T> items, Func<T, bool> holds) =>
        items.Select(item => holds(item) ? 1 : 0).DefaultIfEmpty().Average();

    /// <summary>The value that a fraction of the values are below. There must be one.</summary>
    public static long Percentile(this IEnumerable<long> values, double fraction)
    {
        long[] sorted = [.. values.Order()];
        return sorted[(int)(sorted.Length * fraction)];
    }

    public static long[] Gaps(this long[] times) => [.. times.Skip(1).Zip(times, (time, before) => time - before)];

    public static int CountBefore(this long[] times, long time)
    {
        int low = 0, high = times.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (times[middle] < time)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    /// <summary>The indexes of the times that fall in a pulse.</summary>
    public static Range Within(this long[] times, Pulse pulse) =>
        times.CountBefore(pulse.Start)..times.CountBefore(pulse.End + 1);

    /// <summary>Whether an edge leads up to the next of the times, rather than trailing the one before.</summary>
    public static bool IsLedBy(this long[] times, long edge)
    {
        const int MaxWaitRatio = 4;
        int next = times.CountBefore(edge);
        if (next == times.Length)
            return false;
        return next == 0 || times[next] - edge < MaxWaitRatio * (edge - times[next - 1]);
    }

    /// <summary>The moving wires that change far longer before a latch than others do, as a blinking LED's would.</summary>
    public static Wire[] UnrelatedTo(this Wire[] wires, long[] latches)
    {
        const long MinRatio = 100, MinLead = Picoseconds.PerMillisecond;
        long[] leads = Array.ConvertAll(wires, wire => wire.LeadBefore(latches));
        long shortest = leads.DefaultIfEmpty().Min();
        return [.. wires.Where((wire, index) => wire.Moves && IsLong(leads[index]))];

        bool IsLong(long lead) => lead > MinLead && lead / MinRatio > shortest;
    }

    public static long DistanceTo(this long[] times, long time)
    {
        int next = times.CountBefore(time);
        long toNext = next < times.Length ? times[next] - time : long.MaxValue;
        long toPrevious = next > 0 ? time - times[next - 1] : long.MaxValue;
        return Math.Min(toNext, toPrevious);
    }
}
