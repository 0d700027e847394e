namespace Latchlight.Captures.Voltages;

/// <summary>The voltages at which a channel settles. For an idle channel, both are the same.</summary>
/// <param name="LowVolts">The lower level.</param>
/// <param name="HighVolts">The higher level.</param>
/// <param name="SpreadVolts">How far the samples of the less steady level spread, from noise and from settling slowly.</param>
/// <param name="NoiseVolts">How far the samples of the steadier level spread, as <see cref="Cluster.SpreadVolts"/>.</param>
internal readonly record struct Levels(double LowVolts, double HighVolts, double SpreadVolts, double NoiseVolts)
{
    /// <summary>Below the swing of 1.8 V logic, and above one step of an 8-bit scope at 10 V a division.</summary>
    public const float CertainSwingVolts = 1.5f;

    /// <summary>As a share of the swing. Ringing must come back 70 % of the way to make an edge.</summary>
    public const double Hysteresis = 0.2;

    // What a 10× probe that is set to 1× makes of logic from 1.8 V to 6 V.
    private const double MinSwingVolts = 0.15, MaxTenthSwingVolts = 0.65;
    private const double MinSwingOverNoise = 4;
    private const int MaxPulsesJudged = 2000;

    public double SwingVolts => HighVolts - LowVolts;

    public double MiddleVolts => (LowVolts + HighVolts) / 2;

    public bool IsIdle => SwingVolts == 0;

    /// <summary>Whether the swing is about a tenth of a logic signal's.</summary>
    public bool IsTenthOfLogic => SwingVolts is >= MinSwingVolts and <= MaxTenthSwingVolts;

    /// <summary>Finds a channel's two levels, or the one level of a channel that holds only noise.</summary>
    public static Levels Find(SampleStore samples, int channel, CancellationToken cancellation)
    {
        // The best split ignores a stray spike, but also a level that is very rare. Fixed splits find that one.
        var histogram = new Histogram(samples, channel, cancellation);
        List<Levels> candidates = [];
        foreach (int split in (ReadOnlySpan<int>)
            [histogram.BestSplit(), Histogram.Bins / 2, Histogram.Bins * 3 / 4, Histogram.Bins / 4])
        {
            Cluster low = histogram.ClusterIn(0, split), high = histogram.ClusterIn(split, Histogram.Bins);
            var levels = new Levels(low.Volts, high.Volts,
                Math.Max(low.SpreadVolts, high.SpreadVolts), Math.Min(low.SpreadVolts, high.SpreadVolts));
            if (low.Samples == 0 || high.Samples == 0 || IsCrosstalk(histogram, low, high) || levels.IsSupplySag)
                continue;
            if (levels.SwingVolts >= CertainSwingVolts)
                return levels;
            if (levels.StandsOutFromNoise && levels.HaveLastingPulses(samples, channel, cancellation))
                candidates.Add(levels);
        }

        Cluster all = histogram.ClusterIn(0, Histogram.Bins);
        return candidates.FirstOrDefault(new Levels(all.Volts, all.Volts, all.SpreadVolts, all.SpreadVolts));
    }

    /// <summary>Whether both levels are high, as when the supply of an idle pin dips.</summary>
    private bool IsSupplySag => LowVolts >= 2 && SwingVolts < LowVolts / 2;

    /// <summary>A small swing is a signal only if it is clean and, where it is very small, starts from 0 V.</summary>
    private bool StandsOutFromNoise => SwingVolts >= Math.Max(MinSwingVolts, MinSwingOverNoise * SpreadVolts)
        && (SwingVolts > MaxTenthSwingVolts || Math.Abs(LowVolts) < SwingVolts / 3);

    /// <summary>Noise and crosstalk go both ways from the usual level. A signal goes one way.</summary>
    private static bool IsCrosstalk(Histogram histogram, Cluster low, Cluster high)
    {
        double reach = 0.85 * (high.Volts - low.Volts);
        return low.Samples >= high.Samples
            ? 4 * histogram.CountBelow(low.Volts - reach) > high.Samples
            : 4 * histogram.CountAbove(high.Volts + reach) > low.Samples;
    }

    /// <summary>Noise that flips a scope's last bit makes two clean levels too, but many of its pulses last one sample.</summary>
    private bool HaveLastingPulses(SampleStore samples, int channel, CancellationToken cancellation)
    {
        var edges = new EdgeFinder(samples, channel, MiddleVolts, Hysteresis * SwingVolts);
        int pulses = 0, shortPulses = 0;
        for (long before = edges.Picoseconds; pulses < MaxPulsesJudged && edges.MoveNext(cancellation); pulses++)
        {
            if (edges.Picoseconds - before < 1.5 * samples.MeanPeriodPicoseconds)
                shortPulses++;
            before = edges.Picoseconds;
        }

        return 10 * shortPulses <= pulses;
    }
}
