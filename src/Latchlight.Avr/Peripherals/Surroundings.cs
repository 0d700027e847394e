namespace Latchlight.Avr.Peripherals;

/// <summary>What the chip is connected to. A reset replaces the peripherals, and leaves all of this as it was.</summary>
internal sealed class Surroundings
{
    public const double SupplyVolts = 5;

    private readonly double?[] _volts = new double?[ArduinoPins.AnalogCount];

    public Action<PinChange>? PinsChanged { get; set; }

    public Action<byte>? SerialSent { get; set; }

    /// <summary>Bytes on their way to the UART.</summary>
    public Queue<byte> SerialInput { get; } = new();

    /// <summary>The pins on which something outside puts a voltage.</summary>
    public uint DrivenInputs { get; private set; }

    /// <summary>Those of <see cref="DrivenInputs"/> that read high.</summary>
    public uint InputLevels { get; private set; }

    /// <summary>The levels that were last reported.</summary>
    public uint Levels { get; private set; }

    /// <summary>The pins whose bit in DDRx has ever been set.</summary>
    public uint EverOutputs { get; set; }

    public double? VoltsAt(int pin) => _volts[pin];

    public void Drive(int pin, double? volts)
    {
        _volts[pin] = volts;
        uint mask = pin < ArduinoPins.Count ? 1u << pin : 0;
        DrivenInputs = volts is null ? DrivenInputs & ~mask : DrivenInputs | mask;

        // The datasheet promises low under 0.3 VCC and high over 0.6 VCC. Its typical curves switch at about half.
        InputLevels = volts >= SupplyVolts / 2 ? InputLevels | mask : InputLevels & ~mask;
    }

    public void Report(long cycle, uint levels)
    {
        if (levels == Levels)
            return;
        Levels = levels;
        PinsChanged?.Invoke(new(cycle, levels));
    }
}
