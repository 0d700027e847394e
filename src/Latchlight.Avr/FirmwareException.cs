namespace Latchlight.Avr;

/// <summary>A file is damaged, or is not firmware for the ATmega328P.</summary>
/// <param name="place">Where the fault is, such as <c>line 12</c>, or null if it concerns the whole file.</param>
/// <param name="cause">What is wrong, and the way out.</param>
public sealed class FirmwareException(string? place, string cause) : Exception(place is null ? cause : $"{place}: {cause}")
{
    /// <summary>Where the fault is, such as <c>line 12</c>. Null if it concerns the whole file.</summary>
    public string? Place => place;

    /// <summary>What is wrong, and the way out. It is written to follow the file's name.</summary>
    public string Cause => cause;
}
