namespace Latchlight.Captures.Voltages;

/// <summary>
/// Looks at a channel's pulses. If a pin idles for most of the record, its settled levels do not show how far they get.
/// </summary>
internal static class Pulses
{
    // With fewer samples than this, a pulse's peak may lie between two of them.
    public const int MinSamples = 4;
    public const int MinCount = 8;

    // As a share of the swing.
    private const double NarrowHysteresis = 0.05;

    /// <summary>Whether most pulses cross the threshold, and yet turn back too soon to make edges.</summary>
    public static bool AreMostUnread(VoltageTrace trace, CancellationToken cancellation)
    {
        if (trace.Levels.IsIdle)
            return false;

        // Where enough pulses are read, the extra crossings of the threshold are only ringing.
        long read = Count(trace, trace.FindEdges(), isHigh: true, enough: MinCount, cancellation);
        long most = MinCount + (2 * read);
        return read < MinCount && Count(trace, FindNarrowEdges(trace), isHigh: true, enough: most, cancellation) == most;
    }

    /// <summary>Whether most pulses turn back between the threshold and a voltage.</summary>
    public static bool DoMostMiss(VoltageTrace trace, double volts, CancellationToken cancellation)
    {
        EdgeFinder edges = AreMostUnread(trace, cancellation) ? FindNarrowEdges(trace) : trace.FindEdges();
        long pulses = Count(trace, edges, isHigh: volts > trace.ThresholdVolts, enough: long.MaxValue, cancellation);
        long reaching = 0;
        for (EdgeFinder full = trace.FindEdgesReaching(volts); 2 * reaching < pulses && full.MoveNext(cancellation);)
            reaching += full.IsHigh ? 1 : 0;
        return pulses >= MinCount && 2 * reaching < pulses;
    }

    /// <summary>Half the height of a band that is only just wider than the noise.</summary>
    public static double NarrowHysteresisVolts(Levels levels) =>
        Math.Max(NarrowHysteresis * levels.SwingVolts, 2 * levels.NoiseVolts);

    private static EdgeFinder FindNarrowEdges(VoltageTrace trace) =>
        trace.FindEdgesAtThreshold(NarrowHysteresisVolts(trace.Levels));

    private static long Count(VoltageTrace trace, EdgeFinder edges, bool isHigh, long enough, CancellationToken cancellation)
    {
        long pulses = 0;
        for (long start = edges.Picoseconds; pulses < enough && edges.MoveNext(cancellation); start = edges.Picoseconds)
        {
            if (edges.IsHigh != isHigh && edges.Picoseconds - start >= MinSamples * trace.SamplePicoseconds)
                pulses++;
        }

        return pulses;
    }
}
