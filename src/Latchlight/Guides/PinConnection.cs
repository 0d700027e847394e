namespace Latchlight.Guides;

/// <summary>What a pin of a display is connected to.</summary>
public enum ConnectionKind
{
    /// <summary>Nothing. The pin is left open.</summary>
    Open,

    /// <summary>A pin of the host, or of the next package in a chain.</summary>
    Signal,

    /// <summary>A positive supply.</summary>
    Supply,

    /// <summary>Ground.</summary>
    Ground,

    /// <summary>The LEDs or the transistor that an output drives.</summary>
    Load,
}

/// <summary>Where one pin of one package goes.</summary>
public sealed record PinConnection
{
    internal PinConnection(ConnectionKind kind, string net)
    {
        Kind = kind;
        Net = net;
    }

    /// <summary>The package, counted from 1 on the left.</summary>
    public int Package { get; internal init; }

    /// <summary>The pin's number in the datasheet.</summary>
    public int Pin { get; internal init; }

    /// <summary>The pin's function.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>What the pin is connected to.</summary>
    public ConnectionKind Kind { get; }

    /// <summary>The far end of the wire, such as <c>D2</c>, <c>GND</c> or <c>external 3.3V</c>.</summary>
    public string Net { get; }

    /// <summary>The far end together with any resistor on the way, such as <c>5V through 3.9 kΩ</c>.</summary>
    public string To => Resistor is null ? Net : $"{Net} through {Resistor}";

    /// <summary>The resistor in series with the pin, if it needs one.</summary>
    public string? Resistor { get; internal init; }

    /// <summary>The level shifter or buffer between the pin and the host, if it needs one.</summary>
    public string? Buffer { get; internal init; }

    /// <summary>The capacitor from the pin to ground, if it needs one.</summary>
    public string? Capacitor { get; internal init; }

    /// <summary>The position of the far end on the host's header, on hosts that number their header.</summary>
    public int? HeaderPosition { get; internal init; }
}
