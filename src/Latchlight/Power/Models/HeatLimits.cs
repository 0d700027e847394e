namespace Latchlight.Power;

/// <summary>How much heat one IC may make in air of one temperature. A limit that is not published is null.</summary>
/// <param name="Ambient">The temperature of the air, in °C.</param>
/// <param name="RatedWatts">What the package is rated for in that air, however well it is cooled.</param>
/// <param name="MaxJunction">The maximum junction temperature, in °C.</param>
/// <param name="Resistance">The thermal resistance from junction to air, in °C/W.</param>
internal sealed record HeatLimits(double Ambient, double? RatedWatts, double? MaxJunction, double? Resistance)
{
    // Limits are compared at the precision of the datasheet: the HCMS's 0.766 W is its own 766.2 mW, rounded.
    private const double WattsTolerance = 0.0005, JunctionTolerance = 0.05;

    /// <summary>The lower of the rating and the power that brings the junction to its maximum.</summary>
    public double? MaxWatts =>
        (MaxJunction - Ambient) / Resistance is { } watts && watts < RatedWatts ? Math.Max(0, watts) : RatedWatts;

    public double? JunctionAt(double watts) => Ambient + (watts * Resistance);

    public bool IsOverRating(double watts) => watts > RatedWatts + WattsTolerance;

    public bool IsTooHot(double watts) => JunctionAt(watts) > MaxJunction + JunctionTolerance;

    public bool Allow(double watts) => !IsOverRating(watts) && !IsTooHot(watts);
}
