namespace Latchlight.Parts;

/// <summary>One GPIO pin of a <see cref="HostBoard"/>.</summary>
public sealed class HostPin
{
    internal HostPin(string name, int line)
    {
        Name = name;
        Line = line;
    }

    /// <summary>The name that the board or its manual gives the pin, such as <c>D6</c>, <c>A0</c> or <c>GPIO17</c>.</summary>
    public string Name { get; }

    /// <summary>The pin's number in software: the GPIO line, or the Arduino pin number, where an Uno's A0 is 14.</summary>
    public int Line { get; }

    /// <summary>The pin's position on the header, on boards that number their header. Null on other boards.</summary>
    public int? HeaderPosition { get; internal init; }

    internal bool HasPwm { get; init; }

    internal bool IsInputOnly { get; init; }

    /// <summary>Whether the pin carries the serial port through which the board is programmed.</summary>
    internal bool IsSerialPort { get; init; }

    /// <summary>Whether StandardFirmata drives the pin low as it starts, which would short a display's output.</summary>
    internal bool IsDrivenByFirmata { get; init; }

    /// <summary>The pin's other job, which may disturb a display. It completes a sentence that begins with the name.</summary>
    internal string? Caution { get; init; }

    /// <summary>The pin's name.</summary>
    public override string ToString() => Name;
}

/// <summary>A supply pin of a <see cref="HostBoard"/>.</summary>
/// <param name="Name">The name printed on the board.</param>
/// <param name="Volts">Its voltage.</param>
/// <param name="SpareAmperes">What a display may take from it.</param>
/// <param name="HeaderPosition">As <see cref="HostPin.HeaderPosition"/>.</param>
internal sealed record HostSupply(string Name, double Volts, double SpareAmperes, int? HeaderPosition = null)
{
    /// <summary>What the pin gives on USB power, where a diode makes that less than <see cref="Volts"/>.</summary>
    public double? LowestVolts { get; init; }
}
