using System.Runtime.InteropServices;

namespace Latchlight.Captures.Mapping;

/// <summary>A change of what is lit. It is firm if neither side can be a half-updated picture.</summary>
internal readonly record struct Change(ulong From, ulong To, bool IsFirm);

/// <summary>The different changes that some outputs of one bank go through, without the pictures that hold words.</summary>
internal sealed class Changes
{
    private const int MaxWords = 256;

    private readonly int _limit;
    private readonly ulong[] _partners = new ulong[64];
    private ulong _maxHash = ulong.MaxValue;

    /// <param name="timeline">The pictures.</param>
    /// <param name="bank">The bank.</param>
    /// <param name="outputs">The outputs to follow.</param>
    /// <param name="limit">The most changes to keep. Of more than that, an even sample is kept.</param>
    public Changes(Timeline timeline, int bank, ulong outputs, int limit)
    {
        _limit = limit;
        Last = timeline[timeline.Count - 1, bank] & outputs;
        (ulong Lit, bool IsFirm)? previous = null;
        ulong? previousFirm = null;
        foreach ((ulong lit, bool isFirm, bool followsGap) in Stretches(timeline, bank, outputs))
        {
            if (followsGap)
            {
                previous = null;
                previousFirm = null;
            }

            if (previous is { } before && !(isFirm && before.IsFirm))
                Add(new(before.Lit, lit, IsFirm: false));
            previous = (lit, isFirm);
            if (!isFirm)
                continue;
            Add(new(previousFirm ?? lit, lit, IsFirm: true));
            previousFirm = lit;
            AlwaysLit &= lit;
        }

        AlwaysLit &= EverLit;
    }

    /// <summary>How often each change happened.</summary>
    public Dictionary<Change, int> Counts { get; } = [];

    /// <summary>What the outputs light in the pictures that hold words.</summary>
    public HashSet<ulong> InWords { get; } = [];

    public ulong Last { get; }

    public ulong EverLit { get; private set; }

    public ulong AlwaysLit { get; } = ulong.MaxValue;

    /// <summary>The outputs that change exactly when one of these does.</summary>
    public ulong PartnersOf(ulong outputs)
    {
        ulong partners = 0;
        for (outputs &= EverLit & ~AlwaysLit; outputs != 0; outputs &= outputs - 1)
        {
            int bit = outputs.Lowest();
            if (_partners[bit] == 0)
            {
                _partners[bit] = Counts.Keys.Where(change => change.IsFirm)
                    .Aggregate(EverLit & ~AlwaysLit, (all, change) => all & (change.From ^ change.To).AgreeingWith(bit));
            }

            partners |= _partners[bit];
        }

        return partners;
    }

    private static ulong Hash(Change change) => (change.From.Hash() + change.To).Hash();

    /// <summary>Each run of pictures in which the outputs stay the same.</summary>
    private IEnumerable<(ulong Lit, bool IsFirm, bool FollowsGap)> Stretches(Timeline timeline, int bank, ulong outputs)
    {
        (ulong Lit, bool IsFirm, bool FollowsGap)? stretch = null;
        bool followsGap = false;
        for (int picture = 0; picture < timeline.Count; picture++)
        {
            ulong lit = timeline[picture, bank] & outputs;
            bool isFirm = !timeline.MayBeHalfUpdated(picture);
            followsGap |= timeline.FollowsGap(picture);
            if (timeline.IsWord(picture))
            {
                if (isFirm && InWords.Count < MaxWords)
                    InWords.Add(lit);
                continue;
            }

            if (stretch is { } current && current.Lit == lit && !followsGap)
            {
                stretch = current with { IsFirm = current.IsFirm || isFirm };
                continue;
            }

            if (stretch is { } ended)
                yield return ended;
            stretch = (lit, isFirm, followsGap);
            followsGap = false;
            EverLit |= lit;
        }

        if (stretch is { } last)
            yield return last;
    }

    private void Add(Change change)
    {
        if (Hash(change) > _maxHash)
            return;
        CollectionsMarshal.GetValueRefOrAddDefault(Counts, change, out _)++;
        if (Counts.Count <= _limit)
            return;
        _maxHash -= _maxHash / 4;
        foreach (Change dropped in Counts.Keys.Where(kept => Hash(kept) > _maxHash))
            Counts.Remove(dropped);
    }
}
