using Latchlight.Avr.Peripherals;

namespace Latchlight.Avr;

/// <summary>The chip of the Arduino Uno, Nano and Pro Mini, on a 5 V supply, from the moment of power-on.</summary>
/// <remarks>
/// A run is deterministic: the same firmware with the same inputs at the same cycles gives the same pin changes, however the run
/// is divided into calls. Events are raised on the thread that runs the chip. A handler may set inputs, but not run the chip.
/// </remarks>
public sealed class Atmega328P
{
    private readonly Machine _machine;

    /// <summary>Powers on a chip that holds the firmware.</summary>
    /// <param name="firmware">What is in the flash and the EEPROM.</param>
    /// <param name="clockHertz">The crystal's frequency, which must be what the firmware was built for.</param>
    public Atmega328P(FirmwareImage firmware, int clockHertz = 16_000_000)
    {
        ArgumentNullException.ThrowIfNull(firmware);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(clockHertz);
        ClockHertz = clockHertz;
        _machine = new(firmware, clockHertz);
    }

    /// <summary>Raised whenever a pin's level changes. At power-on every pin is low.</summary>
    public event Action<PinChange>? PinsChanged
    {
        add => _machine.Outside.PinsChanged += value;
        remove => _machine.Outside.PinsChanged -= value;
    }

    /// <summary>Raised when the serial port has finished sending a byte.</summary>
    public event Action<byte>? SerialSent
    {
        add => _machine.Outside.SerialSent += value;
        remove => _machine.Outside.SerialSent -= value;
    }

    /// <summary>The crystal's frequency.</summary>
    public int ClockHertz { get; }

    /// <summary>Clock cycles since power-on.</summary>
    public long Cycle => _machine.Cpu.Cycle;

    /// <summary>The pins' present levels, as in <see cref="PinChange.Levels"/>.</summary>
    public uint Levels => _machine.Outside.Levels;

    /// <summary>The pins that the firmware has made outputs at any time so far, as a mask like <see cref="Levels"/>.</summary>
    public uint EverOutputs => _machine.Outside.EverOutputs;

    /// <summary>Whether a fault in the firmware has stopped the chip for good. <see cref="Notices"/> names the fault.</summary>
    public bool HasCrashed => _machine.HasCrashed;

    /// <summary>Crashes, restarts and uses of what is not simulated, in the order in which they first happened.</summary>
    public IReadOnlyList<ChipNotice> Notices => _machine.Notices.ToList();

    /// <summary>Runs to a cycle, or up to a few cycles past it to finish an instruction. Returns early on a crash.</summary>
    public void RunUntil(long cycle) => _machine.RunUntil(cycle);

    /// <summary>Drives a pin high or low from outside. The firmware sees the level while the pin is an input.</summary>
    /// <param name="pin">The pin, numbered as in <see cref="ArduinoPins"/>.</param>
    /// <param name="isHigh">Null lets go of the pin, which then reads high with its pull-up on and otherwise low.</param>
    public void SetInput(int pin, bool? isHigh) => Drive(pin, isHigh switch
    {
        true => Surroundings.SupplyVolts,
        false => 0,
        null => null,
    });

    /// <summary>Puts a voltage on a pin. As a digital input, it reads high from 2.5 V.</summary>
    /// <param name="pin">The pin, numbered as in <see cref="ArduinoPins"/>.</param>
    /// <param name="volts">From 0 to 5.</param>
    public void SetVoltage(int pin, double volts)
    {
        if (volts is not (>= 0 and <= Surroundings.SupplyVolts))
            throw new ArgumentOutOfRangeException(nameof(volts), volts, "A pin takes 0 to 5 V.");
        Drive(pin, volts);
    }

    /// <summary>Sends bytes to the serial port. They arrive at its own baud rate, and wait while its receiver is off.</summary>
    public void ReceiveSerial(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
            _machine.Outside.SerialInput.Enqueue(value);
        _machine.Peripherals.Usart.ScheduleArrival();
    }

    /// <summary>What a pin is doing now.</summary>
    /// <param name="pin">The pin, numbered as in <see cref="ArduinoPins"/>.</param>
    public PinUse UseOf(int pin) => _machine.Peripherals.Ports.UseOf(Checked(pin));

    /// <summary>
    /// The line that is running, as in <c>clock.ino:42</c>: the innermost call outside Arduino's core and the C library.
    /// Null if there is none, or the firmware has no debug lines. In <see cref="PinsChanged"/> it is the line that made the
    /// edge, and null for an edge of a timer or the serial port.
    /// </summary>
    public string? FindSource() => _machine.Peripherals.Ports.ChangedBy switch
    {
        null => _machine.FindSource(passInterrupts: false),

        // The line that sent the byte is waiting for it to finish, perhaps under an unrelated interrupt.
        PinUse.Spi => _machine.FindSource(passInterrupts: true),
        _ => null,
    };

    /// <summary>A sentence on where the firmware is, and what it seems to be waiting for.</summary>
    public string DescribeActivity() => Activity.Describe(_machine);

    private static int Checked(int pin) => pin is >= 0 and < ArduinoPins.AnalogCount
        ? pin
        : throw new ArgumentOutOfRangeException(nameof(pin), pin, "The pins are numbered from 0 (D0) to 21 (A7).");

    private void Drive(int pin, double? volts)
    {
        _machine.Outside.Drive(Checked(pin), volts);
        _machine.Peripherals.Ports.Update();
    }
}
