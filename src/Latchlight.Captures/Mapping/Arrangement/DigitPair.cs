namespace Latchlight.Captures.Mapping;

/// <summary>
/// How often two digits changed by each pair of amounts, and two tests of whether the first stands left of the second in one
/// number. That one digit is slower is never enough, as it may belong to another number.
/// </summary>
internal sealed class DigitPair
{
    private const int MaxChange = 9;

    /// <summary>A digit that falls by this much or more as its neighbour rises has wrapped round.</summary>
    private const int MinWrap = 3;

    private readonly int[,] _counts = new int[(2 * MaxChange) + 1, (2 * MaxChange) + 1];

    /// <summary>Whether the left digit moves by one when the right one wraps round, far more often than by chance.</summary>
    public bool Carries
    {
        get
        {
            const double MinBits = 7;
            double rises = Count((left, _) => left == 1), falls = Count((left, _) => left == -1), steps = rises + falls;
            double observed = Count((left, right) => Math.Abs(left) == 1 && left * right <= -MinWrap) / steps;
            double expected = ((rises * Count((_, right) => right <= -MinWrap)) + (falls * Count((_, right) => right >= MinWrap)))
                / (steps * Count((_, _) => true));

            // When the whole number jumps, both digits change at once, and the left one may move by one by chance.
            double trusted = steps - (0.5 * Count((left, _) => Math.Abs(left) > 1));
            return observed >= 0.5 && observed > expected && trusted * Divergence(observed, expected) >= MinBits
                && Smoothness >= 2;
        }
    }

    /// <summary>Whether the right digit is a meter's noise: it jumps at random while the left one moves less.</summary>
    public bool EndsInNoise
    {
        get
        {
            double moves = Count((_, _) => true);
            double commonestJump = Enumerable.Range(0, 10).Max(jump => Count((_, right) => (right + 10) % 10 == jump));
            return Smoothness >= 4 && commonestJump < 0.3 * moves;
        }
    }

    /// <summary>By how many standard deviations the two-digit number moves less in this order than in the other.</summary>
    public double Smoothness
    {
        get
        {
            static double Gain(int left, int right) =>
                Math.Log2(1 + Math.Abs((10 * right) + left)) - Math.Log2(1 + Math.Abs((10 * left) + right));
            return Sum(Gain) / Math.Sqrt(Math.Max(1, Sum((left, right) => Math.Pow(Gain(left, right), 2))));
        }
    }

    public void Add(int left, int right) => _counts[left + MaxChange, right + MaxChange]++;

    /// <summary>The Kullback-Leibler divergence of two chances, in bits.</summary>
    private static double Divergence(double observed, double expected)
    {
        static double Term(double p, double q) => p == 0 ? 0 : p * Math.Log2(p / q);
        return Term(observed, expected) + Term(1 - observed, 1 - expected);
    }

    private double Count(Func<int, int, bool> isCounted) => Sum((left, right) => isCounted(left, right) ? 1 : 0);

    private double Sum(Func<int, int, double> weight)
    {
        double sum = 0;
        for (int left = -MaxChange; left <= MaxChange; left++)
        {
            for (int right = -MaxChange; right <= MaxChange; right++)
                sum += _counts[left + MaxChange, right + MaxChange] is > 0 and var count ? count * weight(left, right) : 0;
        }

        return sum;
    }
}
