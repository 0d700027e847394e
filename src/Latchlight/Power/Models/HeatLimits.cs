namespace Latchlight.Power;

/// <summary>
/// How much heat one IC may make: its rating in watts, its hottest junction in °C, and °C/W. Null where unpublished.
/// </summary>
internal sealed record HeatLimits(double? Watts, double? Junction, double? Resistance)
{
    // Limits are met to the figures that they are printed with: the HCMS's 0.766 W is its own 766.2 mW, rounded.
    private const double WattsMargin = 0.0005, JunctionMargin = 0.05;

    /// <summary>The ambient temperature above which the junction, not the rating, sets the limit.</summary>
    public double? Knee => Junction - (Watts * Resistance);

    public double? JunctionAt(double ambient, double watts) => ambient + (watts * Resistance);

    /// <summary>The derating line: figure 4 of the M5450 and figure 10 of the HCMS.</summary>
    public double? WattsAt(double ambient) =>
        ambient > Knee ? Math.Max(0, (Junction!.Value - ambient) / Resistance!.Value) : Watts;

    public bool IsOverRating(double watts) => watts > Watts + WattsMargin;

    public bool IsTooHot(double ambient, double watts) => JunctionAt(ambient, watts) > Junction + JunctionMargin;

    public bool Allow(double ambient, double watts) => !IsOverRating(watts) && !IsTooHot(ambient, watts);
}
