namespace Latchlight.Captures.Formats;

/// <summary>What a file's times mean.</summary>
/// <param name="Scale">The length of a tick.</param>
/// <param name="IsReal">False where that length is only nominal.</param>
/// <param name="Hertz">The sample rate, where one is known.</param>
/// <param name="SamplePeriod">How uncertain each edge is.</param>
internal readonly record struct CaptureClock(TickScale Scale, bool IsReal, double? Hertz, PinTime SamplePeriod)
{
    /// <summary>For a file that counts samples, at a rate that may be unknown.</summary>
    public static CaptureClock OfSamples(double? hertz) => hertz is { } rate
        ? OfTimes(TickScale.FromRate(rate), rate, resolution: 0)
        : new(TickScale.Nominal, IsReal: false, Hertz: null, new(TickScale.Nominal.ToPicoseconds(1)));

    /// <summary>For a file that gives times, which are exact unless a rate is known.</summary>
    /// <param name="scale">The length of a tick.</param>
    /// <param name="hertz">The sample rate.</param>
    /// <param name="resolution">The picoseconds to which the writer rounded each sample's time.</param>
    public static CaptureClock OfTimes(TickScale scale, double? hertz, double resolution)
    {
        if (hertz is not { } rate)
            return new(scale, IsReal: true, Hertz: null, SamplePeriod: default);

        // At 24 MHz five samples may be written as 208 ns. One more sample must still reach the 250 ns that they may have been.
        double period = 1e12 / rate;
        bool isRounded = resolution > 0 && Math.Abs(Math.IEEERemainder(period, resolution)) > period * 1e-9;
        double uncertainty = Math.Min(period + (isRounded ? resolution : 0), PinTime.MaxValue.Picoseconds);
        return new(scale, IsReal: true, rate, new((long)Math.Ceiling(uncertainty - 1e-3)));
    }
}
