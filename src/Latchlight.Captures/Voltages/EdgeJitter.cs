namespace Latchlight.Captures.Voltages;

/// <summary>
/// How far noise can shift the time between two edges. At a high sample rate that is more than a sample, and a clock that runs
/// exactly at its limit would otherwise seem to break it.
/// </summary>
internal static class EdgeJitter
{
    private const int MinEdges = 8, MaxEdges = 200;

    // Half of Gaussian noise lies within 1.35 standard deviations. Allow four of those for the difference of two edges.
    private static readonly double PeakOverNoise = 4 * Math.Sqrt(2) / 1.35;

    /// <summary>The jitter of the busiest channel, which is the clock. Zero if no channel has enough edges.</summary>
    public static PinTime Of(IEnumerable<VoltageTrace> traces, CancellationToken cancellation) => traces
        .Where(trace => !trace.Levels.IsIdle)
        .Select(trace => Measure(trace, cancellation))
        .Where(channel => channel.Edges >= MinEdges)
        .OrderByDescending(channel => channel.Edges).ThenBy(channel => channel.SpanPicoseconds)
        .FirstOrDefault().Jitter;

    private static (int Edges, long SpanPicoseconds, PinTime Jitter) Measure(VoltageTrace trace, CancellationToken cancellation)
    {
        EdgeFinder edges = trace.FindEdgesThrough(Levels.Hysteresis);
        long start = edges.Picoseconds;
        List<long> timesInBand = [];
        while (timesInBand.Count < MaxEdges && edges.MoveNext(cancellation))
            timesInBand.Add(edges.PicosecondsInBand);

        // Rising and falling edges may differ, so take the median of the slower half.
        long picosecondsInBand = timesInBand.Order().ElementAtOrDefault(timesInBand.Count * 3 / 4);
        double noiseOverBand = PeakOverNoise * trace.Levels.NoiseVolts / (2 * Levels.Hysteresis * trace.Levels.SwingVolts);
        return (timesInBand.Count, edges.Picoseconds - start, new((long)(picosecondsInBand * Math.Min(noiseOverBand, 1))));
    }
}
