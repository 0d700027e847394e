using System.Globalization;

namespace Latchlight.Captures.Formats;

/// <summary>Reads sample rates as sigrok and DSView write them.</summary>
internal static class SampleRate
{
    public static bool IsPlausible(double hertz) => hertz is >= 1e-3 and <= 1e12;

    /// <summary>
    /// Reads <c>2.4 MHz</c>, <c>1MHz</c> or a bare number. Case is ignored, as in sigrok: <c>2 mHz</c> is 2 MHz.
    /// </summary>
    public static double? Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.EndsWith("Hz", StringComparison.OrdinalIgnoreCase))
            text = text[..^2].TrimEnd();
        double multiplier = text.IsEmpty
            ? 1
            : char.ToLowerInvariant(text[^1]) switch { 'k' => 1e3, 'm' => 1e6, 'g' => 1e9, _ => 1 };
        string number = text[..^(multiplier > 1 ? 1 : 0)].ToString().Replace(',', '.');
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && IsPlausible(value * multiplier) ? value * multiplier : null;
    }
}
