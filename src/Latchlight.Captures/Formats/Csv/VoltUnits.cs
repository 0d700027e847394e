using System.Text.RegularExpressions;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>Reads voltages in cells, and their units in headings.</summary>
internal static partial class VoltUnits
{
    // SCPI instruments write 9.9e37 for a sample that is off the screen.
    public const float OffScreenVolts = 1e9f;

    private const int MaxCellBytes = 80;

    /// <summary>The volts in one of a unit. PicoScope translates its units in Russian.</summary>
    public static double? SizeOf(string unit) => unit.ToLowerInvariant() switch
    {
        "v" or "volt" or "volts" or "в" => 1,
        "mv" or "millivolt" or "millivolts" or "мв" => 1e-3,
        "uv" or "µv" or "μv" => 1e-6,
        _ => null,
    };

    public static bool IsUnit(string text) => SizeOf(text) is not null;

    /// <summary>Takes apart <c>Channel 1 (V)</c>, <c>clk_mV</c> or <c>CH1V</c>. The unit is empty if there is none.</summary>
    public static (string Name, string Unit) Split(string heading)
    {
        Match match = NameAndUnit().Match(heading);
        string unit = match.Groups["unit"].Value;
        return IsUnit(unit) || unit is "mA" ? (match.Groups["name"].Value.TrimEnd(' ', '_', '/'), unit) : (heading, "");
    }

    /// <summary>Reads a voltage. A sample off the screen is infinite, and a missing one is NaN.</summary>
    /// <param name="cell">The text, which may have a unit of its own.</param>
    /// <param name="unitVolts">The volts in one of the column's unit.</param>
    /// <param name="volts">The result.</param>
    public static bool TryParse(ReadOnlySpan<byte> cell, double unitVolts, out float volts)
    {
        volts = float.NaN;
        if (cell.Length > MaxCellBytes)
            return false;
        if (cell is [.., >= (byte)'0' and <= (byte)'9'] or [.., (byte)')' or (byte)'-' or (byte)'.' or >= 0x90 and <= 0x99]
            && CsvNumber.TryParse(cell, 9, isWhole: false, out Int128 billionths))
        {
            volts = (float)((double)billionths * 1e-9 * unitVolts);
            if (Math.Abs(volts) >= OffScreenVolts)
                volts *= float.PositiveInfinity;
            return true;
        }

        string text = TextFile.Decode(cell);
        if (text.TrimStart('+', '-', '−').ToLowerInvariant() is "∞" or "inf" or "infinity")
        {
            volts = text[0] is '-' or '−' ? float.NegativeInfinity : float.PositiveInfinity;
            return true;
        }

        if (text.EndsWith('V') && Quantities.TryParse(text, "V", out double value) && Math.Abs(value) < OffScreenVolts)
            volts = (float)value;
        return !float.IsNaN(volts) || text.ToLowerInvariant() is "" or "nan";
    }

    [GeneratedRegex(@"^(?:(?<name>.*)[(\[（](?<unit>\w+)[)\]）]|(?<name>.+[ _/]|CH[0-9])(?<unit>m?[Vv]))$")]
    private static partial Regex NameAndUnit();
}
