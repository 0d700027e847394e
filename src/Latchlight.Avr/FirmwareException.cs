namespace Latchlight.Avr;

/// <summary>A file is damaged, or is not firmware for the ATmega328P.</summary>
public sealed class FirmwareException : Exception
{
    internal FirmwareException(string? place, string cause)
        : base(place is null ? cause : $"{place}: {cause}")
    {
        Place = place;
        Cause = cause;
    }

    /// <summary>Where the fault is, such as <c>line 12</c>. Null if it concerns the whole file.</summary>
    public string? Place { get; }

    /// <summary>What is wrong, and the way out. It is written to follow the file's name.</summary>
    public string Cause { get; }
}
