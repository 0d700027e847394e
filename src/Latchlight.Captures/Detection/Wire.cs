namespace Latchlight.Captures.Detection;

/// <summary>A stretch of time, in picoseconds. It is whole if both its ends are edges, and not the ends of the sample.</summary>
internal readonly record struct Pulse(long Start, long End, bool IsWhole)
{
    public long Length => End - Start;
}

/// <summary>The edges of one channel in the first part of a capture.</summary>
internal sealed class Wire(Channel channel, int bit, bool startsHigh, long[] edges, Pulse sample)
{
    private const int MostLookedAt = 2000;

    public Channel Channel => channel;

    /// <summary>Its bit in the sample's steps.</summary>
    public int Bit => bit;

    public long[] Edges => edges;

    public bool EndsHigh => startsHigh ^ (edges.Length % 2 == 1);

    /// <summary>The role that its name suggests, if any.</summary>
    public string? Hint { get; } = NameHints.RoleOf(channel.Name);

    public long[] Rises => field ??= [.. edges.Where((_, index) => startsHigh == (index % 2 == 1))];

    /// <summary>The times for which it is low.</summary>
    public Pulse[] Lows => field ??= [.. FindLows()];

    public double LowShare => Lows.Sum(low => (double)low.Length) / Math.Max(1, sample.Length);

    /// <summary>
    /// Whether it pulses as a clock does: one of its phases is about as long each time as the last, and so, but for the rests
    /// between bytes, is its period. Data has runs of all lengths.
    /// </summary>
    public bool IsSteady =>
        Math.Max(Alike(first: 0, span: 1), Alike(first: 1, span: 1)) >= 0.85 && Alike(first: 0, span: 2) >= 0.7;

    /// <summary>The level just before a time, which is the one that a chip takes at an edge.</summary>
    public bool IsHighBefore(long time) => startsHigh ^ (edges.CountBefore(time) % 2 == 1);

    public int EdgesWithin(long from, long to) => Math.Max(0, edges.CountBefore(to) - edges.CountBefore(from + 1));

    /// <summary>Whether it changes as data does: at most there and back between two of the clock's pulses.</summary>
    public bool Follows(Wire clock)
    {
        if (this == clock || edges.Length == 0 || edges.Length > clock.Edges.Length * 3 / 2)
            return false;
        long[] rises = clock.Rises;
        int[] periods =
            [.. edges.Where(edge => edge >= rises[0] && edge <= rises[^1]).Take(MostLookedAt).Select(rises.CountBefore)];
        int orderly = periods.CountBy(period => period).Where(changes => changes.Value <= 2).Sum(changes => changes.Value);
        return orderly >= 0.6 * periods.Length;
    }

    /// <summary>Of the times from every second edge to a later one, the share within about twice the one before.</summary>
    private double Alike(int first, int span)
    {
        int count = Math.Clamp((edges.Length - first - span) / 2, 0, MostLookedAt);
        long[] times =
            [.. Enumerable.Range(0, count).Select(pulse => first + (2 * pulse)).Select(at => edges[at + span] - edges[at])];
        return times.Skip(1).Zip(times)
            .Share(pair => Math.Max(pair.First, pair.Second) <= 2.1 * Math.Min(pair.First, pair.Second));
    }

    private IEnumerable<Pulse> FindLows()
    {
        for (int fall = startsHigh ? 0 : -1; fall < edges.Length; fall += 2)
        {
            bool hasFall = fall >= 0, hasRise = fall + 1 < edges.Length;
            yield return new(
                hasFall ? edges[fall] : sample.Start, hasRise ? edges[fall + 1] : sample.End + 1, hasFall && hasRise);
        }
    }
}
