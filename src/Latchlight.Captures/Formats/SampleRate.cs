using System.Globalization;

namespace Latchlight.Captures.Formats;

/// <summary>Reads sample rates as sigrok and DSView write them.</summary>
internal static class SampleRate
{
    public static bool IsPlausible(double hertz) => hertz is >= 1e-3 and <= 1e12;

    /// <summary>A rate that was worked out from rounded times, to the six digits that can be trusted.</summary>
    public static double Round(double hertz) =>
        double.Parse(hertz.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>
    /// Reads <c>2.4 MHz</c>, <c>1MHz</c> or a bare number. Case is ignored, as in sigrok: <c>2 mHz</c> is 2 MHz.
    /// </summary>
    public static double? Parse(string text) =>
        Quantities.TryParse(text, "Hz", out double hertz) && IsPlausible(hertz) ? hertz : null;
}
