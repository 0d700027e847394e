using System.Runtime.InteropServices;

namespace Latchlight.Captures.Mapping;

/// <summary>
/// The pictures that a person saw, in order: what every bank showed at one moment. A board without banks has one, number 0.
/// </summary>
internal sealed class Timeline
{
    /// <summary>25 ms. A picture that lasts longer than this is seen.</summary>
    private const long MaxUnseenPicoseconds = 25_000_000_000;

    /// <summary>Firmware that sends a frame for each output needs this many to change a picture.</summary>
    private const int MaxFramesPerUpdate = 36;

    private readonly List<ulong> _lit = [];
    private readonly List<long> _times = [];
    private readonly List<Traits> _traits = [];

    private Timeline(int banks) => Banks = banks;

    [Flags]
    private enum Traits : byte
    {
        None = 0,
        FollowsGap = 1,
        MayBeHalfUpdated = 2,
        Word = 4,
    }

    public int Banks { get; }

    public int Count => _times.Count;

    /// <summary>Whether the first picture switches on nearly every output, perhaps with nothing wired to some.</summary>
    public bool BeginsWithLampTest { get; private set; }

    /// <summary>The outputs that a picture lights in a bank.</summary>
    public ulong this[int picture, int bank] => _lit[(picture * Banks) + bank];

    public static Timeline Of(List<Frame> frames, ulong bankSwitches)
    {
        // A picture is taken once in each scan. Taken at the wrong bank, it would show every change in two steps.
        Timeline all = bankSwitches == 0
            ? OfFrames(frames)
            : bankSwitches.ToBits().Select((_, lastBank) => OfScans(frames, bankSwitches, lastBank)).MinBy(each => each.Count)!;
        Timeline seen = all.WithoutUnseenPictures();
        for (int picture = 1; picture < seen.Count - 1; picture++)
        {
            if (seen.IsMixOfNeighbours(picture))
                seen._traits[picture] |= Traits.MayBeHalfUpdated;
        }

        return seen;
    }

    public long PicosecondsOf(int picture) => _times[picture];

    /// <summary>Whether the picture before this one is not known.</summary>
    public bool FollowsGap(int picture) => (_traits[picture] & Traits.FollowsGap) != 0;

    /// <summary>Whether each output is as in the picture before or as in the one after. A 3 between 2 and 4 is, too.</summary>
    public bool MayBeHalfUpdated(int picture) => (_traits[picture] & Traits.MayBeHalfUpdated) != 0;

    /// <summary>Whether a digit that has been found shows something other than a numeral or a blank.</summary>
    public bool IsWord(int picture) => (_traits[picture] & Traits.Word) != 0;

    /// <summary>Whether the picture is whole, and holds no letter so far as is known.</summary>
    public bool IsNumber(int picture) => (_traits[picture] & (Traits.Word | Traits.MayBeHalfUpdated)) == 0;

    public void MarkAsWord(int picture) => _traits[picture] |= Traits.Word;

    /// <summary>Marks each lamp test as a word. Otherwise any seven unused outputs would pass for a digit showing 8.</summary>
    /// <param name="usable">The outputs that do not switch a bank.</param>
    public void MarkLampTests(ulong usable)
    {
        const int MaxOutputsLeftOff = 3, MinPicturesToSpareOne = 10;
        BeginsWithLampTest = Count > 1 && this[0, 0].Count() >= usable.Count() - MaxOutputsLeftOff;

        // Other firmware begins with "8.8.8.", which lights all that is wired.
        bool beginsWithAllWired = Count > MinPicturesToSpareOne
            && _lit.Index().All(lit => (lit.Item & ~this[0, lit.Index % Banks]) == 0);
        if (BeginsWithLampTest || beginsWithAllWired)
            MarkAsWord(0);
        for (int picture = 1; picture < Count - 1; picture++)
        {
            if (this[picture, 0] == usable)
                MarkAsWord(picture);
        }
    }

    private static Timeline OfFrames(List<Frame> frames)
    {
        var timeline = new Timeline(1);
        timeline.Reserve(frames.Count);
        bool followsGap = true;
        foreach (Frame frame in frames)
        {
            if (frame.IsGap)
                followsGap = true;
            else if (timeline.TryAdd(frame.Picoseconds, [frame.Outputs], followsGap))
                followsGap = false;
        }

        return timeline;
    }

    private static Timeline OfScans(List<Frame> frames, ulong switches, int lastBank)
    {
        var timeline = new Timeline(switches.Count());
        ulong[] shown = new ulong[timeline.Banks];
        ulong turn = 0, scanned = 0;
        long longestInTurn = 0;
        bool followsGap = true;
        for (int index = 0; index < frames.Count; index++)
        {
            Frame frame = frames[index];
            ulong on = frame.Outputs & switches;
            if (frame.IsGap)
            {
                scanned = turn = 0;
                followsGap = true;
            }

            if (on.Count() != 1)
                continue;
            if (on != turn)
            {
                if (scanned == switches && BankOf(turn) == lastBank && timeline.TryAdd(frame.Picoseconds, shown, followsGap))
                    followsGap = false;
                turn = on;
                scanned |= on;
                shown[BankOf(on)] = 0;
                longestInTurn = -1;
            }

            // A turn may begin or end with a frame that is dark, or that still holds the other bank's segments.
            long duration = index + 1 < frames.Count ? frames[index + 1].Picoseconds - frame.Picoseconds : long.MaxValue;
            if (frame.Outputs != on && duration >= longestInTurn)
            {
                shown[BankOf(on)] = frame.Outputs & ~switches;
                longestInTurn = duration;
            }
        }

        timeline.TryAdd(frames[^1].Picoseconds, shown, followsGap);
        return timeline;

        int BankOf(ulong on) => (switches & (on - 1)).Count();
    }

    private void Reserve(int pictures)
    {
        _lit.Capacity = pictures * Banks;
        _times.Capacity = pictures;
        _traits.Capacity = pictures;
    }

    private ReadOnlySpan<ulong> LitIn(int picture) => CollectionsMarshal.AsSpan(_lit).Slice(picture * Banks, Banks);

    /// <summary>Adds a picture, unless it is dark or repeats the one before.</summary>
    private bool TryAdd(long picoseconds, ReadOnlySpan<ulong> lit, bool followsGap)
    {
        if (!lit.ContainsAnyExcept(0UL) || (!followsGap && lit.SequenceEqual(LitIn(Count - 1))))
            return false;
        _lit.AddRange(lit);
        _times.Add(picoseconds);
        _traits.Add(followsGap ? Traits.FollowsGap : Traits.None);
        return true;
    }

    /// <summary>Leaves out the stages of an update: brief pictures, made of pieces of the lasting ones around them.</summary>
    private Timeline WithoutUnseenPictures()
    {
        bool[] isUnseen = [.. Enumerable.Range(0, Count).Select(IsUnseen)];
        if (!isUnseen.Contains(true))
            return this;

        var seen = new Timeline(Banks);
        bool followsGap = true;
        for (int picture = 0; picture < Count; picture++)
        {
            followsGap |= FollowsGap(picture);
            if (!isUnseen[picture] && seen.TryAdd(_times[picture], LitIn(picture), followsGap))
                followsGap = false;
        }

        return seen;
    }

    private bool IsUnseen(int picture)
    {
        long duration = DurationOf(picture);
        if (duration >= MaxUnseenPicoseconds || FindLasting(picture, +1, duration * 4) is not { } after)
            return false;
        int before = FindLasting(picture, -1, duration * 4) ?? after;
        for (int bank = 0; bank < Banks; bank++)
        {
            if ((this[picture, bank] & ~(this[before, bank] | this[after, bank])) != 0)
                return false;
        }

        // The last picture seems to last for ever, which says nothing about those just before it.
        return before != after || (after < Count - 1 && picture < MaxFramesPerUpdate);
    }

    private long DurationOf(int picture) => picture + 1 < Count ? _times[picture + 1] - _times[picture] : long.MaxValue;

    private int? FindLasting(int picture, int direction, long minPicoseconds)
    {
        for (int distance = 1; distance <= MaxFramesPerUpdate; distance++)
        {
            int other = picture + (direction * distance);
            if (other < 0 || other >= Count)
                return null;
            if (DurationOf(other) > minPicoseconds)
                return other;
        }

        return null;
    }

    private bool IsMixOfNeighbours(int picture)
    {
        for (int bank = 0; bank < Banks; bank++)
        {
            if (((this[picture, bank] ^ this[picture - 1, bank]) & (this[picture, bank] ^ this[picture + 1, bank])) != 0)
                return false;
        }

        return true;
    }
}
