namespace Latchlight.Captures.Voltages;

/// <summary>Tells a level from its overshoot. In a short pulse, the most common voltage may be a peak of the ringing.</summary>
internal sealed class Settling(SampleStore samples, int channel, Levels levels)
{
    // Two equal samples show a level. Unequal ones may all lie on one overshoot, so more of them are needed.
    private const int MinFlatSamples = 2, MinUnevenSamples = 4;

    // More would only cost time.
    private const int EnoughSamples = 1 << 20;

    // As a share of the swing.
    private const double MaxFlatSpread = 0.04;

    // Ringing spends about half of its time beyond the level that it settles at.
    private const double MinHeldShare = 2.0 / 3;

    /// <summary>Whether the pulses of either level have too few samples to show where they settle.</summary>
    public bool IsUndersampled(CancellationToken cancellation) => !levels.IsIdle
        && !(StaysBeyond(levels.MiddleVolts, direction: 1, cancellation)
            && StaysBeyond(levels.MiddleVolts, direction: -1, cancellation));

    /// <summary>Whether the high level is above a voltage, and overshoot cannot explain that.</summary>
    public bool IsSurelyAbove(double volts, CancellationToken cancellation) =>
        levels.HighVolts > volts && (ExceedsAnyOvershoot(volts, direction: 1) || StaysBeyond(volts, direction: 1, cancellation));

    /// <summary>Whether the low level is below a voltage, and undershoot cannot explain that.</summary>
    public bool IsSurelyBelow(double volts, CancellationToken cancellation) =>
        levels.LowVolts < volts && (ExceedsAnyOvershoot(volts, direction: -1) || StaysBeyond(volts, direction: -1, cancellation));

    /// <summary>Overshoot at most doubles a step, so the true level is at least as far out as the middle of the swing.</summary>
    private bool ExceedsAnyOvershoot(double volts, int direction) => direction * (levels.MiddleVolts - volts) > 0;

    /// <summary>Whether most samples of the high level (direction 1) or the low one (-1) are in runs beyond a voltage.</summary>
    private bool StaysBeyond(double volts, int direction, CancellationToken cancellation)
    {
        int minRun = levels.SpreadVolts <= MaxFlatSpread * levels.SwingVolts ? MinFlatSamples : MinUnevenSamples;
        double middle = direction * levels.MiddleVolts, limit = direction * volts;
        long atLevel = 0, held = 0, run = 0;
        float[] buffer = new float[Math.Min(samples.Rows, SampleStore.BlockRows)];
        for (int block = 0; block < samples.Blocks && atLevel < EnoughSamples; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (float sample in samples.ReadVolts(block, channel, buffer))
            {
                float height = direction * sample;
                atLevel += height > middle ? 1 : 0;
                run = height > limit ? run + 1 : 0;
                if (run >= minRun)
                    held += run == minRun ? minRun : 1;
            }
        }

        return held > MinHeldShare * atLevel;
    }
}
