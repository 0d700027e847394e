namespace Latchlight.Captures.Mapping;

/// <summary>When the outputs that belong to no digit change, compared with the digits that have been found.</summary>
internal sealed class Activity
{
    private readonly Timeline _timeline;
    private readonly bool[] _digitChanges;
    private readonly int _digitChangeCount;
    private readonly Dictionary<(int Bank, int Bit), int[]> _toggles = [];

    public Activity(Timeline timeline, IReadOnlyList<FoundDigit> digits)
    {
        _timeline = timeline;
        _digitChanges = new bool[timeline.Count];
        foreach (IGrouping<int, ulong> bank in digits.GroupBy(digit => digit.Bank, digit => digit.Wiring.Mask))
        {
            ulong segments = bank.Union();
            for (int picture = 1; picture < timeline.Count; picture++)
                _digitChanges[picture] |= ((timeline[picture, bank.Key] ^ timeline[picture - 1, bank.Key]) & segments) != 0;
        }

        _digitChangeCount = _digitChanges.AsSpan().Count(true);
    }

    /// <summary>The pictures in which an output comes on or goes off. Words are passed over.</summary>
    public int[] Toggles(int bank, int bit)
    {
        if (_toggles.TryGetValue((bank, bit), out int[]? known))
            return known;

        var toggles = new List<int>();
        bool? wasLit = null;
        for (int picture = 0; picture < _timeline.Count; picture++)
        {
            if (_timeline.FollowsGap(picture))
                wasLit = null;
            if (_timeline.IsWord(picture))
                continue;
            bool isLit = _timeline[picture, bank].Has(bit);
            if (wasLit == !isLit)
                toggles.Add(picture);
            wasLit = isLit;
        }

        return _toggles[(bank, bit)] = [.. toggles];
    }

    /// <summary>Whether an output changes only when a digit does, as the segments of a further digit would.</summary>
    public bool MovesWithDigits(int bank, int bit)
    {
        int[] toggles = Toggles(bank, bit);
        return toggles.Count(IsDuringUpdate) >= 0.8 * toggles.Length;
    }

    /// <summary>Whether an output flashes as a clock's colon does: with every change of the digits, or to its own beat.</summary>
    public bool Blinks(int bank, int bit)
    {
        const int MinToggles = 4;
        int[] toggles = Toggles(bank, bit);
        if (toggles.Length < MinToggles || toggles.Length >= 0.9 * _digitChangeCount)
            return toggles.Length >= MinToggles;

        double Period(int index) => _timeline.PicosecondsOf(toggles[index + 2]) - _timeline.PicosecondsOf(toggles[index]);
        bool KeepsTime(int index) => Period(index + 1) / Period(index) is > 0.9 and < 1.1;
        int regular = Enumerable.Range(0, toggles.Length - 3).Count(KeepsTime);
        return regular >= 0.8 * (toggles.Length - 3) && !MovesWithDigits(bank, bit);
    }

    private bool IsDuringUpdate(int picture) =>
        _digitChanges[picture]
        || (_timeline.MayBeHalfUpdated(picture) && _digitChanges[picture + 1])
        || (_timeline.MayBeHalfUpdated(picture - 1) && _digitChanges[picture - 1]);
}
