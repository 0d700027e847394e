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
        ? OfTimes(TickScale.FromRate(rate), rate)
        : new(TickScale.Nominal, IsReal: false, Hertz: null, new(TickScale.Nominal.ToPicoseconds(1)));

    /// <summary>For a file that gives times, which are exact unless a rate is known.</summary>
    public static CaptureClock OfTimes(TickScale scale, double? hertz) => new(scale, IsReal: true, hertz,
        new(hertz is { } rate ? (long)Math.Min(Math.Round(1e12 / rate), PinTime.MaxValue.Picoseconds) : 0));
}
