namespace Latchlight.Captures;

/// <summary>Notes which channels have moved, over the whole of a source.</summary>
/// <param name="channels">The channel of each bit of a step, or null.</param>
internal sealed class ChannelActivity(IReadOnlyList<Channel?> channels)
{
    private readonly HashSet<int> _movedSignals = [];
    private UInt128 _still = channels.MaskOfNonNull();
    private UInt128 _known, _firstLevels;

    public bool HasMoved(Channel channel) => _movedSignals.Contains(channel.Signal);

    /// <summary>Whether a channel was watched throughout, and never moved.</summary>
    public bool IsKnownIdle(Channel channel) => !HasMoved(channel) && channels.Any(watched => watched?.Signal == channel.Signal);

    /// <summary>Takes over what an earlier look at the same source showed.</summary>
    public void Include(ChannelActivity earlier) => _movedSignals.UnionWith(earlier._movedSignals);

    public void Add(ReadOnlySpan<PinStep> steps, UInt128 unknown)
    {
        if (_still == 0 || steps.IsEmpty)
            return;

        // A channel's first level is no edge.
        _firstLevels |= steps[0].Levels & ~_known & ~unknown;
        _known |= ~unknown;
        UInt128 moved = 0, first = _firstLevels;
        foreach (ref readonly PinStep step in steps)
            moved |= step.Levels ^ first;
        for (moved &= _still & ~unknown; moved != 0; moved &= moved - 1)
        {
            int bit = (int)UInt128.TrailingZeroCount(moved);
            _movedSignals.Add(channels[bit]!.Signal);
            _still &= ~(UInt128.One << bit);
        }
    }
}
