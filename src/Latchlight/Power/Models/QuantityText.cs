using System.Globalization;

namespace Latchlight.Power;

/// <summary>Quantities as the reports spell them.</summary>
internal static class QuantityText
{
    public static string Volts(double value) => Quantities.Format(value, "V");

    public static string Amperes(double value) => Quantities.Format(value, "A");

    public static string Watts(double value) => Quantities.Format(value, "W");

    public static string Ohms(double value) =>
        value < 1 ? string.Create(CultureInfo.InvariantCulture, $"{value:0.####} Ω") : Quantities.Format(value, "Ω");

    public static string Hertz(double value) => string.Create(CultureInfo.InvariantCulture, $"{value:0.##} Hz");

    public static string Celsius(double value) => PowerSetting.Ambient.Format(value);

    public static string Percent(double fraction) => string.Create(CultureInfo.InvariantCulture, $"{fraction * 100:0.#} %");

    /// <summary>Rounds a maximum down to the four figures that are printed, so that the printed value still meets it.</summary>
    public static double RoundDown(double value)
    {
        if (value == 0)
            return 0;
        double stepsPerUnit = Math.Pow(10, 3 - Math.Floor(Math.Log10(Math.Abs(value))));
        return Math.Floor(Math.Round(value * stepsPerUnit, 7)) / stepsPerUnit;
    }

    /// <summary>Rounds a minimum up in the same way.</summary>
    public static double RoundUp(double value) => -RoundDown(-value);

    public static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
