namespace Latchlight.Captures.Mapping;

/// <summary>The digits from left to right.</summary>
/// <param name="Digits">The likeliest order.</param>
/// <param name="Cells">What the user saw on each at the end, if they said.</param>
/// <param name="OpenPlaces">The places, with the leftmost as bit 0, that another digit could have.</param>
/// <param name="ContradictsTraffic">Whether the user's text has the digits in another order than their carries.</param>
internal sealed record OrderedDigits(FoundDigit[] Digits, Cell[]? Cells, ulong OpenPlaces, bool ContradictsTraffic);

/// <summary>Orders the digits by how they carry and blank, and by the text that the user saw last.</summary>
internal sealed class DigitOrder
{
    private const int MaxSearchSteps = 20_000;

    private readonly FoundDigit[] _digits;
    private readonly Cell[]? _cells;
    private readonly DigitPair[][] _pairs;
    private readonly int[] _preferred;

    /// <summary>For each digit, those that are known to stand left of it.</summary>
    private readonly ulong[] _leftOf;
    private int? _digitWithPoint;
    private int _stepsLeft;

    private DigitOrder(Timeline timeline, FoundDigit[] digits, Cell[]? cells)
    {
        _digits = digits;
        _cells = cells;
        _leftOf = new ulong[digits.Length];
        var numbers = new NumberHistory(timeline, digits);
        _pairs = [.. All.Select(left => All.Select(right => left == right ? new() : numbers.Pair(left, right)).ToArray())];
        int[] lastFirst = EvenSteps.Find(numbers, digits.Length);
        AddEvidence((left, right) => lastFirst.Contains(right) && lastFirst.IndexOf(left) > lastFirst.IndexOf(right));
        AddEvidence((left, right) => _pairs[left][right].Carries);
        AddEvidence(numbers.BlanksBefore);
        AddEvidence((left, right) => _pairs[left][right].EndsInNoise);

        // Each pass can settle one more digit, with the help of those before it.
        for (int pass = 0; pass < 2; pass++)
            AddEvidence((left, right) => numbers.LeadsCount(left, right, (_leftOf[left] & _leftOf[right]).ToBits()));
        _preferred = PreferredOrder([.. All.Select(numbers.ChangesOf)]);
    }

    private IEnumerable<int> All => Enumerable.Range(0, _digits.Length);

    /// <param name="timeline">The pictures.</param>
    /// <param name="digits">The digits, in any order.</param>
    /// <param name="cells">What the user saw at the end, one cell for each digit.</param>
    /// <param name="usable">The outputs that do not switch a bank.</param>
    /// <returns>Null if no order of the digits shows these cells.</returns>
    public static OrderedDigits? Find(Timeline timeline, FoundDigit[] digits, Cell[]? cells, ulong usable)
    {
        // Where the text has one point and one digit's eighth output is on, that digit stands before the point.
        int?[] slots = PointSlots.Of(digits, usable);
        var search = new DigitOrder(timeline, digits, cells);
        bool HasSlotLit(int digit) => slots[digit] is { } bit && timeline[timeline.Count - 1, digits[digit].Bank].Has(bit);
        int[] pointed = [.. search.All.Where(HasSlotLit)];
        search._digitWithPoint = pointed.Length == 1 && cells?.Count(cell => cell.HasPoint) == 1 ? pointed[0] : null;
        if (search.Complete([]) is null)
            search._digitWithPoint = null;

        int[]? order = search.Complete([]);
        bool contradictsTraffic = order is null;
        if (contradictsTraffic)
        {
            Array.Clear(search._leftOf);
            order = search.Complete([]);
        }

        return order is null
            ? null
            : new([.. order.Select(digit => digits[digit])], cells, search.OpenPlaces(order), contradictsTraffic);
    }

    /// <summary>Records each pair of digits that passes a test, unless earlier evidence has ordered that pair.</summary>
    private void AddEvidence(Func<int, int, bool> standsLeft)
    {
        foreach ((int left, int right) in All.SelectMany(_ => All, (left, right) => (left, right)))
        {
            if (left == right || _leftOf[left].Has(right) || _leftOf[right].Has(left) || !standsLeft(left, right))
                continue;
            foreach (int digit in All.Where(digit => digit == right || _leftOf[digit].Has(right)))
                _leftOf[digit] |= _leftOf[left] | (1UL << left);
        }
    }

    /// <summary>
    /// The guess for what is not known: the order of the outputs if nothing speaks against it, else slowest first.
    /// </summary>
    private int[] PreferredOrder(int[] changes)
    {
        double Place(int digit) => _digits[digit].Wiring.Mask.ToBits().Average();
        int[] directions = [+1, -1];
        IEnumerable<int[]> asWired =
            from byBank in directions
            from byOutput in directions
            from order in new[]
            {
                All.OrderBy(digit => byBank * _digits[digit].Bank).ThenBy(digit => byOutput * Place(digit)),
                All.OrderBy(digit => byOutput * Place(digit)).ThenBy(digit => byBank * _digits[digit].Bank),
            }
            select order.ToArray();

        bool IsPlausible(int left, int right) =>
            !_leftOf[left].Has(right) && (changes[left] == 0 || (changes[right] > 0 && _pairs[right][left].Smoothness < 3));
        bool Works(int[] order) => order.Index().All(left =>
            Shows(left.Item, left.Index) && order[(left.Index + 1)..].All(right => IsPlausible(left.Item, right)));
        return asWired.FirstOrDefault(Works) ?? [.. All.OrderBy(digit => changes[digit])];
    }

    /// <summary>Any other order first differs at some place, so trying each other digit at each place finds them all.</summary>
    private ulong OpenPlaces(int[] order)
    {
        ulong open = 0;
        for (int place = 0; place < order.Length; place++)
        {
            foreach (int other in order[(place + 1)..].Where(other => Fits(other, order[..place])))
            {
                int[]? another = Complete([.. order[..place], other]);
                if (another is not null)
                    open |= All.Where(each => another[each] != order[each]).ToMask();
                else if (_stepsLeft <= 0)
                    open |= 1UL << place;
            }
        }

        return open;
    }

    private int[]? Complete(int[] start)
    {
        _stepsLeft = MaxSearchSteps;
        return Extend(start);

        int[]? Extend(int[] order) => order.Length == _digits.Length
            ? order
            : _preferred.Where(digit => Fits(digit, order) && _stepsLeft-- > 0)
                .Select(digit => Extend([.. order, digit])).FirstOrDefault(whole => whole is not null);
    }

    private bool Fits(int digit, int[] placed) =>
        !placed.Contains(digit) && (_leftOf[digit] & ~placed.ToMask()) == 0 && Shows(digit, placed.Length);

    private bool Shows(int digit, int place) => _cells is null
        || (_cells[place].Matches(_digits[digit].Fit.LastShape) && (digit != _digitWithPoint || _cells[place].HasPoint));
}
