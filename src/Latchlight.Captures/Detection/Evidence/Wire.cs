namespace Latchlight.Captures.Detection;

/// <summary>A stretch of time, in picoseconds. It is whole if both its ends are edges, and not the ends of the sample.</summary>
internal readonly record struct Pulse(long Start, long End, bool IsWhole)
{
    public long Length => End - Start;
}

/// <summary>The edges of one channel in the first part of a capture. It knows no protocol.</summary>
internal sealed class Wire(Channel channel, bool startsHigh, long[] edges, Pulse span)
{
    /// <summary>A wire's character shows in its first edges, so no measure looks at more.</summary>
    public const int MaxEdgesMeasured = 2000;

    public Channel Channel => channel;

    public bool StartsHigh => startsHigh;

    public long[] Edges => edges;

    /// <summary>The time that the sample covers.</summary>
    public Pulse Span => span;

    public bool Moves => edges.Length > 0;

    public bool EndsHigh => startsHigh ^ (edges.Length % 2 == 1);

    public long[] Rises => field ??= [.. edges.Where((_, index) => startsHigh == (index % 2 == 1))];

    /// <summary>The times for which the wire is low.</summary>
    public Pulse[] Lows => field ??= [.. FindLows()];

    /// <summary>
    /// Whether the wire pulses as a clock does: one of its phases is about as long each time as the last, and so is its period,
    /// apart from the rests between bytes. Data has runs of all lengths.
    /// </summary>
    public bool IsSteady => PulsesEvenly(minPeriodsAlike: 0.7);

    /// <summary>Whether the wire is steady but for more rests, such as fast firmware takes to work out each digit.</summary>
    public bool IsNearlySteady => PulsesEvenly(minPeriodsAlike: 0.6);

    public Wire Inverted() => new(channel, !startsHigh, edges, span);

    public Wire Until(long end) =>
        end >= span.End ? this : new(channel, startsHigh, edges[..edges.CountBefore(end + 1)], span with { End = end });

    /// <summary>The level just before a time, which is the level that a chip takes at an edge.</summary>
    public bool IsHighBefore(long time) => startsHigh ^ (edges.CountBefore(time) % 2 == 1);

    /// <summary>The number of edges strictly inside a pulse.</summary>
    public int EdgesWithin(Pulse pulse) => Math.Max(0, edges.CountBefore(pulse.End) - edges.CountBefore(pulse.Start + 1));

    public bool IsSameAs(Wire other) => startsHigh == other.StartsHigh && edges.AsSpan().SequenceEqual(other.Edges);

    /// <summary>Whether the wire could be a clock's data: it changes at most there and back between two of its pulses.</summary>
    public bool Follows(Wire clock)
    {
        const double MinShareOrderly = 0.6;
        if (channel == clock.Channel || !Moves || edges.Length > clock.Edges.Length * 3 / 2)
            return false;
        int[] periods = [.. EdgesDuring(clock).Select(clock.Rises.CountBefore)];
        int orderly = periods.CountBy(period => period).Where(changes => changes.Value <= 2).Sum(changes => changes.Value);
        return orderly >= MinShareOrderly * periods.Length;
    }

    /// <summary>
    /// The number of edges that fall inside a burst of the clock, if they keep to a few points of its cycle, as those of one bus
    /// do. Zero for a wire that has nothing to do with the clock.
    /// </summary>
    public int EdgesInStepWith(Wire clock)
    {
        const int Phases = 8, UsedPhases = 3;
        const double MinShareInStep = 0.8;
        long[] rises = clock.Rises;
        if (rises.Length < 2)
            return 0;
        long longestPeriod = 2 * rises.Take(MaxEdgesMeasured).ToArray().Gaps().Percentile(0.5);
        long[] phases =
        [
            .. from edge in EdgesDuring(clock)
               let next = rises.CountBefore(edge + 1)
               where next < rises.Length && rises[next] - rises[next - 1] <= longestPeriod
               select Phases * (edge - rises[next - 1]) / (rises[next] - rises[next - 1]),
        ];
        int inStep = phases.CountBy(phase => phase).Select(phase => phase.Value).OrderDescending().Take(UsedPhases).Sum();
        return inStep >= MinShareInStep * phases.Length ? phases.Length : 0;
    }

    /// <summary>How long before the next of some times the wire changes, going by the nearest quarter of its edges.</summary>
    public long LeadBefore(long[] times) => edges.Take(MaxEdgesMeasured)
        .Select(edge => times.CountBefore(edge) is var next && next < times.Length ? times[next] - edge : long.MaxValue)
        .DefaultIfEmpty(long.MaxValue)
        .Percentile(0.25);

    private IEnumerable<long> EdgesDuring(Wire clock) => clock.Rises is [var first, .., var last]
        ? edges.Skip(edges.CountBefore(first)).TakeWhile(edge => edge <= last).Take(MaxEdgesMeasured)
        : [];

    private bool PulsesEvenly(double minPeriodsAlike)
    {
        const double MinPhasesAlike = 0.85;
        double phasesAlike = Math.Max(ShareAlike(first: 0, step: 1), ShareAlike(first: 1, step: 1));
        return phasesAlike >= MinPhasesAlike && ShareAlike(first: 0, step: 2) >= minPeriodsAlike;
    }

    /// <summary>Of the times from every second edge to a later edge, the share within about twice the time before.</summary>
    private double ShareAlike(int first, int step)
    {
        int count = Math.Clamp((edges.Length - first - step + 1) / 2, 0, MaxEdgesMeasured);
        long[] times =
            [.. Enumerable.Range(0, count).Select(pulse => first + (2 * pulse)).Select(at => edges[at + step] - edges[at])];
        return times.Skip(1).Zip(times)
            .Share(pair => Math.Max(pair.First, pair.Second) <= 2.1 * Math.Min(pair.First, pair.Second));
    }

    private IEnumerable<Pulse> FindLows()
    {
        for (int fall = startsHigh ? 0 : -1; fall < edges.Length; fall += 2)
        {
            bool hasFall = fall >= 0, hasRise = fall + 1 < edges.Length;
            yield return new(hasFall ? edges[fall] : span.Start, hasRise ? edges[fall + 1] : span.End + 1, hasFall && hasRise);
        }
    }
}
