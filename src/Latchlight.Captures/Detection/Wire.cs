namespace Latchlight.Captures.Detection;

/// <summary>A stretch of time, in picoseconds. It is whole if both of its ends are edges, and not the ends of the sample.</summary>
internal readonly record struct Pulse(long Start, long End, bool IsWhole);

/// <summary>The edges of one channel in the first part of a capture.</summary>
internal sealed class Wire(Channel channel, int bit, bool startsHigh, long[] edges, long start, long end)
{
    private const int MostLookedAt = 2000;

    public Channel Channel => channel;

    /// <summary>Its bit in the sample's steps.</summary>
    public int Bit => bit;

    public long[] Edges => edges;

    public bool EndsHigh => startsHigh ^ (edges.Length % 2 == 1);

    public bool IsAlwaysLow => edges.Length == 0 && !startsHigh;

    /// <summary>The role that its name suggests, if any.</summary>
    public string? Hint { get; } = NameHints.RoleOf(channel.Name);

    public long[] Rises => field ??= [.. edges.Where((_, index) => startsHigh == (index % 2 == 1))];

    /// <summary>The times for which it is low.</summary>
    public Pulse[] Lows => field ??= [.. FindLows()];

    public double LowFraction => Lows.Sum(low => (double)(low.End - low.Start)) / Math.Max(1, end - start);

    /// <summary>How many of some ascending times are before a time.</summary>
    public static int CountBefore(long[] times, long time)
    {
        int low = 0, high = times.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = times[middle] < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>How far a time is from the nearest of some ascending times.</summary>
    public static long DistanceTo(long[] times, long time)
    {
        int next = CountBefore(times, time);
        return Math.Min(next < times.Length ? times[next] - time : long.MaxValue, next > 0 ? time - times[next - 1] : long.MaxValue);
    }

    /// <summary>The level just before a time, which is the one that a chip takes at an edge.</summary>
    public bool IsHighBefore(long time) => startsHigh ^ (CountBefore(edges, time) % 2 == 1);

    public int EdgesWithin(long from, long to) => Math.Max(0, CountBefore(edges, to) - CountBefore(edges, from + 1));

    /// <summary>
    /// Whether it pulses as a clock does: one of its phases is about as long each time as the last, and so, but for the rests between
    /// bytes, is its period. Data has runs of all lengths.
    /// </summary>
    public bool IsSteady => Math.Max(Alike(first: 0, span: 1), Alike(first: 1, span: 1)) >= 0.85 && Alike(first: 0, span: 2) >= 0.7;

    /// <summary>Whether it changes as data does: at most there and back between two of the clock's pulses.</summary>
    public bool Follows(Wire clock)
    {
        long[] rises = clock.Rises, changes = [.. edges.Where(edge => edge >= rises[0] && edge <= rises[^1]).Take(MostLookedAt)];
        int[] periods = [.. changes.Select(edge => CountBefore(rises, edge))];
        return periods.CountBy(period => period).Where(period => period.Value <= 2).Sum(period => period.Value) >= 0.6 * changes.Length;
    }

    /// <summary>Of the times from every second edge to a later one, the share that are within about twice the one before.</summary>
    private double Alike(int first, int span)
    {
        long[] times =
            [.. Enumerable.Range(0, Math.Clamp((edges.Length - first - span) / 2, 0, MostLookedAt)).Select(pulse => edges[first + (2 * pulse) + span] - edges[first + (2 * pulse)])];
        return times.Skip(1).Zip(times, (time, before) => Math.Max(time, before) <= 2.1 * Math.Min(time, before) ? 1 : 0).DefaultIfEmpty().Average();
    }

    private IEnumerable<Pulse> FindLows()
    {
        for (int fall = startsHigh ? 0 : -1; fall < edges.Length; fall += 2)
            yield return new(fall < 0 ? start : edges[fall], fall + 1 < edges.Length ? edges[fall + 1] : end + 1, fall >= 0 && fall + 1 < edges.Length);
    }
}
