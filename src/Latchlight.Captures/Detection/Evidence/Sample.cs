namespace Latchlight.Captures.Detection;

/// <summary>The first traffic of a capture, held in memory as edges so that many readings of it can be tried.</summary>
/// <param name="channels">The channel of each bit of a step. A null entry is not kept.</param>
internal sealed class Sample(IReadOnlyList<Channel?> channels)
{
    private readonly List<long>[] _edges = [.. channels.Select(_ => new List<long>())];
    private UInt128 _known, _levels, _firstLevels;
    private long? _start;
    private long _end;

    /// <summary>The bits of a step that are kept.</summary>
    public UInt128 Kept { get; private set; } = channels.MaskOfNonNull();

    public int EdgeCount { get; private set; }

    /// <summary>Adds steps until the sample holds so many edges.</summary>
    /// <returns>How many steps were added.</returns>
    public int Add(ReadOnlySpan<PinStep> steps, UInt128 unknown, int maxEdges)
    {
        if (steps.IsEmpty || EdgeCount >= maxEdges)
            return 0;

        // A channel's first level is no edge.
        UInt128 appearing = ~_known & ~unknown;
        _firstLevels |= steps[0].Levels & appearing;
        _levels = (_levels & ~appearing) | (steps[0].Levels & appearing);
        _known |= appearing;
        _start ??= steps[0].Picoseconds;
        int added = 0;
        for (; added < steps.Length && EdgeCount < maxEdges; added++)
        {
            for (UInt128 changed = (steps[added].Levels ^ _levels) & _known & Kept; changed != 0; changed &= changed - 1)
            {
                _edges[(int)UInt128.TrailingZeroCount(changed)].Add(steps[added].Picoseconds);
                EdgeCount++;
            }

            _levels = steps[added].Levels;
        }

        _end = steps[added - 1].Picoseconds;
        return added;
    }

    /// <summary>Says that nothing changed until a time.</summary>
    public void AdvanceTo(long time) => _end = Math.Max(_end, time);

    /// <summary>Stops keeping the channel with the most edges, among those that may be dropped.</summary>
    public void DropBusiest(Func<Channel, bool> mayDrop)
    {
        int bit = Enumerable.Range(0, channels.Count)
            .MaxBy(bit => channels[bit] is { } channel && mayDrop(channel) ? _edges[bit].Count : -1);
        EdgeCount -= _edges[bit].Count;
        _edges[bit] = [];
        Kept &= ~(UInt128.One << bit);
    }

    /// <summary>The wire of each bit. Null for a channel that is not kept, or that has had no level.</summary>
    public Wire?[] ToWires()
    {
        var span = new Pulse(_start ?? 0, _end, IsWhole: false);
        return
        [
            .. channels.Select((channel, bit) =>
                Has(_known & Kept, bit) ? new Wire(channel!, Has(_firstLevels, bit), [.. _edges[bit]], span) : null),
        ];
    }

    private static bool Has(UInt128 levels, int bit) => ((levels >> bit) & 1) != 0;
}
