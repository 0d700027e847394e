using Latchlight.Parts;

namespace Latchlight.Captures.Mapping;

/// <summary>Which numerals have tails, as far as that is known.</summary>
internal readonly record struct KnownTails(Tails Known, Tails Present)
{
    /// <summary>The tails, with the usual ones where nothing is known.</summary>
    public Tails OrUsual => Present | (Tails.Usual & ~Known);
}

/// <summary>
/// How well a group of outputs behaves as a digit with one wiring. The weights are rough log-likelihood ratios in bits, of a
/// digit against seven lamps. Each different change counts once, so that a pattern of lamps gains nothing by repeating.
/// </summary>
internal sealed class DigitFit
{
    private const double CountsByOne = 6, WrapsToZero = 4.5, OtherNumeral = 2.5;

    /// <summary>Lamps and bar graphs often only come on or only go off, so such a change proves less.</summary>
    private const double InOneDirection = 0.3;

    private const double BecomesNonsense = -2, NonsenseShape = -5, LetterShape = -0.5, UnusualTail = -1, LegibleInWord = 0.3;
    private const double TogglesLikeLamp = -2;

    private readonly byte[] _shapes;
    private readonly byte[] _values;
    private double _penalty;

    public DigitFit(GroupHistory history, DigitWiring wiring, KnownTails tails)
    {
        History = history;
        Wiring = wiring;
        Tails = tails;
        _shapes = new byte[1 << history.Outputs.Length];
        _values = new byte[_shapes.Length];
        for (int segment = 0; segment < Shapes.SegmentCount; segment++)
        {
            if (Array.IndexOf(history.Outputs, wiring.Outputs[segment]) is >= 0 and var index)
                _shapes[1 << index] = (byte)(1 << segment);
        }

        foreach (int pattern in history.All)
        {
            for (int rest = pattern; rest != 0; rest &= rest - 1)
                _shapes[pattern] |= _shapes[rest & -rest];
            _values[pattern] = (byte)Shapes.ValueOf(_shapes[pattern]);
        }

        ChooseTails();
        WeighShapes();
        WeighMoves();
    }

    public GroupHistory History { get; }

    public DigitWiring Wiring { get; }

    /// <summary>The tails that were known before, and those that this digit shows.</summary>
    public KnownTails Tails { get; private set; }

    /// <summary>The evidence for a digit, less the evidence for lamps.</summary>
    public double Evidence { get; private set; }

    /// <summary>How naturally the numerals follow each other. Only this settles a wiring, as fonts differ in letters.</summary>
    public double Counting { get; private set; }

    /// <summary>The measure by which one group and wiring is preferred to another.</summary>
    public double Score => Counting + _penalty;

    /// <summary>The numerals that were shown, with 0 as bit 0.</summary>
    public ulong Numerals { get; private set; }

    /// <summary>The share of the visits that went to a numeral or a blank.</summary>
    public double NumberShare { get; private set; }

    public bool HasNonsense { get; private set; }

    /// <summary>How many more of the moves count by one than do not.</summary>
    public int SurplusSteps { get; private set; }

    /// <summary>Whether the digit counts, rather than jumps about.</summary>
    public bool Counts => SurplusSteps >= 3;

    /// <summary>Whether nearly every numeral holds all the smaller ones. A bar graph can pass for 1, 7, 3, 9 and 8.</summary>
    public bool IsLikeBarGraph
    {
        get
        {
            int[] patterns = [.. History.Firm.Where(pattern => Shapes.IsNumeral(_values[pattern]))];
            int nested = patterns.Sum(inner => patterns.Count(outer => outer != inner && (inner & outer) == inner));
            return patterns.Length >= 3 && nested > 0.75 * patterns.Length * (patterns.Length - 1) / 2;
        }
    }

    public int LastShape => _shapes[History.Last];

    /// <summary>Whether another wiring of the same outputs reads each of their patterns as the same value.</summary>
    public bool ReadsLike(DigitFit other) => History.Firm.All(pattern => _values[pattern] == other._values[pattern]);

    public bool HasSameLettersAs(DigitFit other) =>
        History.Firm.Concat(History.InWords).All(pattern => _shapes[pattern] == other._shapes[pattern]);

    private static double Weight(int from, int to) => (from, to) switch
    {
        (Shapes.Blank, 1) or (1, Shapes.Blank) => CountsByOne,
        (Shapes.Blank, _) or (_, Shapes.Blank) => 0,

        // Tuners step between 0 and 5.
        (0, 5) or (5, 0) => CountsByOne,
        _ when Math.Abs(from - to) is 1 or 9 => CountsByOne,
        (_, 0) => WrapsToZero,
        _ => OtherNumeral,
    };

    private bool IsNumber(int pattern) => _values[pattern] <= Shapes.Blank;

    /// <summary>A board draws each numeral in one way. The other way is then a letter, such as "b" or "q".</summary>
    private void ChooseTails()
    {
        foreach ((_, Tails tail, int withTail, int withoutTail) in Shapes.Tailed)
        {
            int with = _shapes.AsSpan().IndexOf((byte)withTail), without = _shapes.AsSpan().IndexOf((byte)withoutTail);
            int visitsWith = with < 0 ? 0 : History.Visits[with], visitsWithout = without < 0 ? 0 : History.Visits[without];
            if ((Tails.Known & tail) == 0 && visitsWith != visitsWithout)
            {
                Tails = new(Tails.Known | tail, visitsWith > visitsWithout ? Tails.Present | tail : Tails.Present);
                _penalty += ((Tails.Present ^ Parts.Tails.Usual) & tail) != 0 ? UnusualTail : 0;
            }

            int other = (Tails.OrUsual & tail) != 0 ? without : with;
            if (other >= 0)
                _values[other] = Shapes.Letter;
        }
    }

    private void WeighShapes()
    {
        double visits = 0, numberVisits = 0, numbers = 0;
        foreach (int pattern in History.Firm)
        {
            visits += History.Visits[pattern];
            numbers += IsNumber(pattern) ? 1 : 0;
            numberVisits += IsNumber(pattern) ? History.Visits[pattern] : 0;
            Numerals |= Shapes.IsNumeral(_values[pattern]) ? 1UL << _values[pattern] : 0;
        }

        NumberShare = numberVisits / Math.Max(1, visits);
        foreach (int pattern in History.Firm)
        {
            _penalty += _values[pattern] == Shapes.Letter ? LetterShape : 0;
            if (_values[pattern] != Shapes.Nonsense)
                continue;

            // A shape that is far rarer than the numerals may be a damaged frame, or a letter that our font lacks.
            double commonness = numbers == 0 ? 1 : Math.Min(1, 3 * History.Visits[pattern] * numbers / numberVisits);
            _penalty += commonness * (NonsenseShape + (BecomesNonsense * History.MovesOf[pattern]));
            HasNonsense |= commonness == 1;
        }

        foreach (int pattern in History.InWords)
            _penalty += _values[pattern] == Shapes.Nonsense ? -LegibleInWord : LegibleInWord;
    }

    private void WeighMoves()
    {
        // Each value scores only for the best way in which it was reached. Otherwise a group that borrows an output from another
        // digit would win, by moving in more ways than a digit does.
        Span<double> bestArrival = stackalloc double[Shapes.Blank + 1];
        int moves = 0, steps = 0, lampMoves = 0;
        Evidence = _penalty;
        foreach ((int from, int to) in History.Moves.Concat(StepsThroughHalfUpdates()))
        {
            if (!IsNumber(from) || !IsNumber(to))
                continue;
            double weight = Weight(_values[from], _values[to]);
            Evidence += (from & to) == from || (from & to) == to ? weight * InOneDirection : weight;
            bestArrival[_values[to]] = Math.Max(bestArrival[_values[to]], weight);
            moves++;
            steps += weight == CountsByOne ? 1 : 0;
            lampMoves += weight != CountsByOne && int.IsPow2(from ^ to) ? 1 : 0;
        }

        foreach (double arrival in bestArrival)
            Counting += arrival;

        // One lamp beside steady ones can pass for 5 and 6, or 8 and 9.
        if (History.JointShare == 0)
            Counting *= InOneDirection;
        Counting += Numerals.Count() + (Numerals.Count() * steps / Math.Max(1.0, moves));
        SurplusSteps = Math.Max(0, steps - (moves - steps));
        _penalty += TogglesLikeLamp * Math.Min(lampMoves, 4) * (Numerals.Count() < 5 ? 1 : 0);
    }

    /// <summary>A picture that may be half-updated is used where it fits the count, as a 3 does between 2 and 4.</summary>
    private IEnumerable<(int From, int To)> StepsThroughHalfUpdates()
    {
        foreach ((int from, int between, int to) in History.Passages)
        {
            if (!Shapes.AreConsecutive(_values[from], _values[between], _values[to]))
                continue;
            Numerals |= 1UL << _values[between];
            yield return (from, between);
            yield return (between, to);
        }
    }
}
