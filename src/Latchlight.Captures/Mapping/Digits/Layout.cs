namespace Latchlight.Captures.Mapping;

/// <summary>
/// What the digits found so far suggest about the next. Most boards keep a digit's outputs together, in one order for all digits.
/// A cost is the surprise of a wiring, in the bits of <see cref="DigitFit"/>. Costs choose among guesses and never settle one.
/// </summary>
internal sealed class Layout
{
    /// <summary>A digit's seven segments and its point.</summary>
    public const int NeighbourWidth = 8;

    /// <summary>The cost of the wiring that the other digits predict exactly, and of their order at any other place.</summary>
    public const double Predicted = 0, Shifted = 4;

    /// <summary>The cost of A to G on consecutive outputs, in either direction.</summary>
    public const double Alphabetical = 7;

    private const double Neighbours = 10, BreaksKnownOrder = 22, CostPerExtraOutput = 4;

    private readonly FoundDigit[] _known;
    private readonly bool _shareOrder;
    private readonly double _maxScatteringCost = 10;

    public Layout(IEnumerable<FoundDigit> found)
    {
        _known = [.. found.Where(digit => digit.Wiring.IsComplete && digit.AreNumeralsSure).OrderBy(digit => !digit.IsSettled)];
        if (_known.Length > 0)
            _maxScatteringCost = _known.All(digit => digit.Wiring.Mask.Width() <= NeighbourWidth + 2) ? BreaksKnownOrder : 1;

        // Two banks that share their lines always match, which is no evidence about the other lines.
        _shareOrder = _known.Any(digit =>
            digit.FollowsLayout && _known.Count(other => other.Wiring.Mask == digit.Wiring.Mask) == 1);
    }

    /// <summary>The cost of a wiring that follows no known order.</summary>
    public double CostOf(ulong group)
    {
        // Banks share their segment lines, so outputs of a digit in another bank hardly ever form a different digit here.
        bool cutsAcrossBanks = _known.Any(digit => (digit.Wiring.Mask & group) != 0);
        int excess = group.Width() - NeighbourWidth;
        double scattering = Math.Clamp(excess * CostPerExtraOutput, 0, _maxScatteringCost);
        return Neighbours + scattering + (_shareOrder || cutsAcrossBanks ? BreaksKnownOrder : 0);
    }

    /// <summary>The wirings in a known order that fit among the free outputs.</summary>
    public IEnumerable<(DigitWiring Wiring, double Cost)> Suggest(ulong free)
    {
        return from suggestion in Suggestions(free.ToBits())
               let wiring = DigitWiring.Within(free, suggestion.OutputOfSegment)
               where wiring is not null
               orderby suggestion.Cost
               select (wiring, suggestion.Cost);
    }

    private IEnumerable<(Func<int, int> OutputOfSegment, double Cost)> Suggestions(int[] free)
    {
        foreach (int first in free)
        {
            yield return (segment => first + segment, Alphabetical + (_shareOrder ? BreaksKnownOrder : 0));
            yield return (segment => first - segment, Alphabetical + (_shareOrder ? BreaksKnownOrder : 0));
        }

        foreach (int[] outputs in _known.Select(digit => digit.Wiring.Outputs))
        {
            foreach (int shift in free.Select(first => first - outputs[0]))
            {
                bool isInStep = shift == 0 || (!_shareOrder && Math.Abs(shift) is Shapes.SegmentCount or NeighbourWidth);
                yield return (segment => outputs[segment] + shift, isInStep ? Predicted : Shifted);
            }

            // Going on from two digits in a straight line also finds boards that give each digit two runs of outputs.
            foreach (int[] other in _known.Select(digit => digit.Wiring.Outputs).Where(AreInLine))
            {
                foreach (double steps in new[] { 0.5, 2, 3 })
                    yield return (segment => outputs[segment] + (int)((other[segment] - outputs[segment]) * steps), Predicted);
            }

            bool AreInLine(int[] other) => other.Zip(outputs, (to, from) => to - from).Distinct().Count() <= 2;
        }
    }
}
