namespace Latchlight.Avr.Files;

/// <summary>The reasons for refusing a file, each with its way out.</summary>
internal static class Refusals
{
    private const string WayOut =
        "In the Arduino IDE, choose the Uno as the board, then Sketch > Export Compiled Binary, and use the .hex or .elf file.";

    public static FirmwareException Unusable(string cause) => new(null, $"{cause} {WayOut}");

    public static FirmwareException OtherChip(string chip) =>
        Unusable($"this is firmware for {chip}, and only the ATmega328P of the Uno, Nano and Pro Mini is simulated.");

    public static FirmwareException Damaged(string place, string cause) =>
        new(place, $"{cause} Export the compiled binary again.");
}
