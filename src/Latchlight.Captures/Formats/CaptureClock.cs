namespace Latchlight.Captures.Formats;

/// <summary>What a file's times mean.</summary>
/// <param name="Scale">The length of a tick.</param>
/// <param name="IsReal">False where that length is only nominal.</param>
/// <param name="SamplePeriod">How uncertain each edge is.</param>
internal readonly record struct CaptureClock(TickScale Scale, bool IsReal, PinTime SamplePeriod)
{
    /// <summary>For a file that counts samples, at a rate that may be unknown.</summary>
    public static CaptureClock OfSamples(double? hertz) => hertz is { } rate
        ? new(TickScale.FromRate(rate), IsReal: true, PeriodOf(rate))
        : new(TickScale.Nominal, IsReal: false, new(TickScale.Nominal.ToPicoseconds(1)));

    /// <summary>For a file that gives times, which are exact unless a rate is known.</summary>
    public static CaptureClock OfTimes(TickScale scale, double? hertz) =>
        new(scale, IsReal: true, hertz is { } rate ? PeriodOf(rate) : default);

    private static PinTime PeriodOf(double hertz) => new((long)Math.Round(1e12 / hertz));
}
