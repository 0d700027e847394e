using System.Text.RegularExpressions;
using Latchlight.Avr;

namespace Latchlight.Captures;

/// <summary>A voltage that is put on one of an Arduino's pins from some time on, as by a button or a sensor.</summary>
/// <param name="Pin">The pin, as printed on the board: <c>D2</c> or <c>A0</c>.</param>
/// <param name="Volts">From 0 to 5. Null lets go of the pin, which then reads high only with its pull-up on.</param>
/// <param name="Time">The time since power-on.</param>
public sealed partial record FirmwareInput(string Pin, double? Volts, TimeSpan Time = default)
{
    internal const double HighVolts = 5;

    private const string Example = "D2=0@1.5s,A0=2.5V";

    /// <summary>
    /// Reads a list such as <c>D2=0@1.5s,D2=open@2s,A0=2.5V</c>. A level is 0, 1, low, high, open or a voltage.
    /// </summary>
    /// <exception cref="SettingException">An entry is not of that form.</exception>
    public static IReadOnlyList<FirmwareInput> Parse(string text) =>
    [
        .. Separator().Split(text).Select(entry => entry.Trim(' ', ',')).Where(entry => entry.Length > 0).Select(ParseEntry),
    ];

    /// <exception cref="SettingException">There is no such pin, or the voltage or the time is out of range.</exception>
    internal int CheckedPin()
    {
        if (!ArduinoPins.TryParse(Pin, out int number))
            throw Mistake($"An Uno or Nano has no pin {Printable.Quote(Pin)}. Use D0 to D13, or A0 to A7.");
        if (Volts is not (null or (>= 0 and <= HighVolts)))
            throw Mistake($"{Quantities.Format(Volts.Value, "V")} on {Pin} is out of range. Use 0 to 5 V.");
        if (Time < TimeSpan.Zero || Time > FirmwareRun.MaxDuration)
            throw Mistake($"The time for {Pin} is out of range. Use 0 s to {FirmwareRun.MaxDuration.Days} days.");
        return number;
    }

    private static FirmwareInput ParseEntry(string entry)
    {
        if (entry.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } pin, { Length: > 0 } value])
            throw Mistake($"{Printable.Quote(entry)} is not PIN=LEVEL or PIN=LEVEL@TIME. Write inputs as in {Example}.");
        string[] parts = value.Split('@', 2, StringSplitOptions.TrimEntries);
        var input = new FirmwareInput(pin, ParseLevel(parts[0]), parts.Length == 1 ? default : ParseTime(parts[1]));
        input.CheckedPin();
        return input;
    }

    private static double? ParseLevel(string level) => level.ToUpperInvariant() switch
    {
        "0" or "LOW" => 0,
        "1" or "HIGH" => HighVolts,
        "OPEN" => null,

        // Without its unit, 512 or 2.5 could as well be meant as a reading of the ADC.
        string upper when upper.Contains('V') && Quantities.TryParse(level, "V", out double volts) => volts,
        _ => throw Mistake($"{Printable.Quote(level)} is not a level. Use 0, 1, open, or a voltage such as 2.5V."),
    };

    private static TimeSpan ParseTime(string time) =>
        Quantities.TryParse(time, "s", out double seconds) && Math.Abs(seconds) < 1e9
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : throw Mistake($"{Printable.Quote(time)} is not a time. Write one as in 1.5s or 200ms.");

    private static SettingException Mistake(string message) => new(Setting.FirmwareInputs, message);

    // A comma is a decimal comma where it stands between digits and no equals sign follows before the next comma.
    [GeneratedRegex(@"(?<![0-9]),|,(?![0-9][^,=]*(?:,|$))")]
    private static partial Regex Separator();
}
