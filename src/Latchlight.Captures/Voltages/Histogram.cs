namespace Latchlight.Captures.Voltages;

/// <summary>The samples on one side of a threshold.</summary>
/// <param name="Volts">Where they lie closest together, which is the level that they settle at.</param>
/// <param name="SpreadVolts">The height of the narrowest range that holds half of them.</param>
/// <param name="Samples">How many there are.</param>
internal readonly record struct Cluster(double Volts, double SpreadVolts, long Samples);

/// <summary>How often a channel has each voltage.</summary>
internal sealed class Histogram
{
    public const int Bins = 4096;

    // How many samples lie below each bin. One more entry counts them all.
    private readonly long[] _below = new long[Bins + 1];
    private readonly double _minVolts;
    private readonly double _binVolts;

    public Histogram(SampleStore samples, int channel, CancellationToken cancellation)
    {
        (float min, float max) = samples.RangeOf(channel);
        _minVolts = min;
        _binVolts = Math.Max((double)max - min, 1e-9) / (Bins - 1);
        float binsPerVolt = (float)(1 / _binVolts);
        float[] buffer = new float[SampleStore.BlockRows];
        Span<long> counts = _below.AsSpan(1);
        for (int block = 0; block < samples.Blocks; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (float volts in samples.ReadVolts(block, channel, buffer))
                counts[Math.Min(float.ConvertToIntegerNative<int>(((volts - min) * binsPerVolt) + 0.5f), Bins - 1)]++;
        }

        for (int bin = 1; bin <= Bins; bin++)
            _below[bin] += _below[bin - 1];
    }

    public long CountBelow(double volts) => _below[(int)Math.Clamp(Math.Ceiling((volts - _minVolts) / _binVolts), 0, Bins)];

    public long CountAbove(double volts) => _below[Bins] - CountBelow(volts);

    /// <summary>The bin that parts the samples into the two most distinct groups, by Otsu's method.</summary>
    public int BestSplit()
    {
        double total = Enumerable.Range(0, Bins).Sum(bin => (double)bin * Count(bin, bin + 1));
        double sumBelow = 0, bestScore = 0;
        int best = Bins / 2;
        for (int bin = 1; bin < Bins; bin++)
        {
            sumBelow += (bin - 1.0) * Count(bin - 1, bin);
            double below = Count(0, bin), above = Count(bin, Bins);
            double distance = ((total - sumBelow) / above) - (sumBelow / below);
            if (below * above * distance * distance > bestScore)
            {
                bestScore = below * above * distance * distance;
                best = bin;
            }
        }

        return best;
    }

    /// <summary>Describes the samples from one bin up to another, ignoring the few that lie on edges or ring.</summary>
    public Cluster ClusterIn(int first, int end)
    {
        (int halfFirst, int halfEnd) = NarrowestHalf(first, end);
        int median = halfFirst;
        while (2 * Count(halfFirst, median + 1) < Count(halfFirst, halfEnd))
            median++;
        return new(_minVolts + (median * _binVolts), (halfEnd - 1 - halfFirst) * _binVolts, Count(first, end));
    }

    private long Count(int first, int end) => _below[end] - _below[first];

    private (int First, int End) NarrowestHalf(int first, int end)
    {
        long half = (Count(first, end) / 2) + 1;
        (int First, int End) best = (first, end);
        for (int from = first, to = first + 1; to <= end;)
        {
            if (Count(from, to) < half)
            {
                to++;
                continue;
            }

            if (to - from < best.End - best.First)
                best = (from, to);
            from++;
        }

        return best;
    }
}
