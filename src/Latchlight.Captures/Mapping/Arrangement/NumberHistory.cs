namespace Latchlight.Captures.Mapping;

/// <summary>The values of the digits in each whole picture without words, and what they say about the digits' order.</summary>
internal sealed class NumberHistory
{
    private readonly List<byte>[] _values;
    private readonly List<bool> _followsGap = [];

    public NumberHistory(Timeline timeline, IReadOnlyList<FoundDigit> digits)
    {
        _values = [.. digits.Select(_ => new List<byte>())];
        byte[] row = new byte[digits.Count];
        bool followsGap = true;
        for (int picture = 0; picture < timeline.Count; picture++)
        {
            followsGap |= timeline.FollowsGap(picture);
            if (!timeline.IsNumber(picture))
                continue;
            bool isNew = followsGap;
            for (int digit = 0; digit < row.Length; digit++)
            {
                byte value = (byte)Shapes.ValueOf(digits[digit].ShapeIn(timeline, picture));
                isNew |= value != row[digit];
                row[digit] = value;
            }

            if (!isNew || row.AsSpan().ContainsAnyExceptInRange<byte>(0, Shapes.Blank) || row.All(value => value == Shapes.Blank))
                continue;
            for (int digit = 0; digit < row.Length; digit++)
                _values[digit].Add(row[digit]);
            _followsGap.Add(followsGap);
            followsGap = false;
        }
    }

    public int Count => _followsGap.Count;

    public int ValueOf(int digit, int row) => _values[digit][row];

    /// <summary>The rows that directly follow another.</summary>
    public IEnumerable<int> Moves() => Enumerable.Range(0, Count).Where(row => !_followsGap[row]);

    /// <summary>By how much a digit changed from the row before. A blank counts as 0.</summary>
    public int Difference(int digit, int row) => (_values[digit][row] % 10) - (_values[digit][row - 1] % 10);

    public int ChangesOf(int digit) => Moves().Count(row => ValueOf(digit, row) != ValueOf(digit, row - 1));

    /// <summary>How two digits move together, if the first is taken as the tens and the second as the units.</summary>
    public DigitPair Pair(int tens, int units)
    {
        var pair = new DigitPair();
        for (int row = 1; row < Count; row++)
        {
            if (!_followsGap[row])
                pair.Add(Difference(tens, row), Difference(units, row));
        }

        return pair;
    }

    /// <summary>Whether one digit is a leading blank where the other is lit, and never the other way round.</summary>
    public bool BlanksBefore(int left, int right)
    {
        const int MinPictures = 2;
        if (!IsBlankWhileLit(left, right, MinPictures) || IsBlankWhileLit(right, left, 1))
            return false;

        // A number does not begin with 0, but it may end with one, and a digit that flashes while it is set may be one.
        int[] outer = [.. Enumerable.Range(0, _values.Length).Where(other => IsBlankWhileLit(other, left, 1))];
        int zeros = Enumerable.Range(0, Count)
            .Count(row => ValueOf(left, row) == 0 && outer.All(other => ValueOf(other, row) == Shapes.Blank));
        return zeros == 0;
    }

    /// <summary>
    /// Whether, while the digits before both stand still, one digit only moves one way and the other moves both ways. That is so
    /// in a count with uneven steps.
    /// </summary>
    public bool LeadsCount(int left, int right, int[] before)
    {
        const int MinMoves = 15;
        if (before.Length == 0)
            return false;
        int[] rows = [.. Moves().Where(row => before.All(digit => Difference(digit, row) == 0))];
        (int Moves, double ShareAgainst) Directions(int digit)
        {
            int up = rows.Count(row => Difference(digit, row) > 0), down = rows.Count(row => Difference(digit, row) < 0);
            return (up + down, Math.Min(up, down) / Math.Max(1.0, up + down));
        }

        return Directions(left) is { Moves: >= MinMoves, ShareAgainst: < 0.03 } && Directions(right).ShareAgainst > 0.2;
    }

    private bool IsBlankWhileLit(int blank, int lit, int minRows)
    {
        int rows = 0;
        for (int row = _values[blank].IndexOf(Shapes.Blank); row >= 0; row = _values[blank].IndexOf(Shapes.Blank, row + 1))
        {
            if (ValueOf(lit, row) != Shapes.Blank && ++rows >= minRows)
                return true;
        }

        return false;
    }
}
