namespace Latchlight.Captures.Voltages;

/// <summary>
/// Several pulses in a row that leave one of a channel's levels, and turn back well short of the other. A supply that sags for
/// one write does this. Ringing does not, as it dies away within a few swings.
/// </summary>
/// <param name="Time">The end of the pulse that made them enough to count.</param>
/// <param name="IsRising">Whether the pulses start from the low level.</param>
/// <param name="PeakVolts">The furthest that any of them got.</param>
internal readonly record struct WeakRun(PinTime Time, bool IsRising, double PeakVolts)
{
    /// <summary>How far a pulse must get from its level to be one, as a share of the swing.</summary>
    private const double MinDepth = 0.3;

    /// <summary>
    /// The first run of pulses that do not get up to <paramref name="highVolts"/>, or down to <paramref name="lowVolts"/>.
    /// </summary>
    public static WeakRun? Find(
        SampleStore samples, int channel, Levels levels, double lowVolts, double highVolts, CancellationToken cancellation)
    {
        double middle = MinDepth * levels.SwingVolts, band = Pulses.NarrowHysteresisVolts(levels), peak = 0;
        bool isHigh = samples.SummaryOf(0, channel).FirstVolts > levels.MiddleVolts;
        int pulses = 0, samplesAway = 0;
        float[] buffer = new float[Math.Min(samples.Rows, SampleStore.BlockRows)];
        for (int block = 0; block < samples.Blocks; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<float> volts = samples.ReadVolts(block, channel, buffer);
            for (int row = 0; row < volts.Length; row++)
            {
                double depth = isHigh ? levels.HighVolts - volts[row] : volts[row] - levels.LowVolts;
                if (isHigh ? volts[row] < lowVolts : volts[row] > highVolts)
                {
                    isHigh = !isHigh;
                    (pulses, samplesAway, peak) = (0, 0, 0);
                }
                else if (depth > middle + band)
                {
                    samplesAway++;
                    peak = pulses > 0 ? Math.Max(peak, depth) : 0;
                }
                else if (depth < middle - band && samplesAway > 0)
                {
                    if (samplesAway >= Pulses.MinSamples && ++pulses == Pulses.MinCount)
                    {
                        long time = samples.ReadTimes(block, new long[buffer.Length])[row];
                        return new(new(time), !isHigh, isHigh ? levels.HighVolts - peak : levels.LowVolts + peak);
                    }

                    samplesAway = 0;
                }
            }
        }

        return null;
    }
}
