using Latchlight.Avr.Core;
using Latchlight.Avr.Peripherals;

namespace Latchlight.Avr;

/// <summary>Says in words where firmware is, and what it seems to be waiting for.</summary>
internal static class Activity
{
    private const double RecentSeconds = 0.005;

    private static readonly (int Address, string Name)[] PolledRegisters =
    [
        (Ports.PinD, "the inputs among D0 to D7"),
        (Ports.PinB, "the inputs among D8 to D13"),
        (Ports.PinC, "the inputs among A0 to A5"),
        (Adc.Adcsra, "an analog input"),
        (Usart.Ucsr0A, "the serial port's status"),
        (Spi.Spsr, "the SPI's status"),
        (TwoWire.Twcr, "the I²C status"),
        (Eeprom.Eecr, "the EEPROM's status"),
        (TimerLayout.Timer0.Count, "timer 0, as delay() does"),
        (TimerLayout.Timer1.Count, "timer 1"),
        (TimerLayout.Timer2.Count, "timer 2"),
    ];

    public static string Describe(Machine machine)
    {
        Cpu cpu = machine.Cpu;
        string place = machine.FindSource(passInterrupts: true) ?? $"address 0x{2 * cpu.ProgramCounter:X4}";
        if (machine.HasCrashed)
            return "The firmware has crashed.";
        if (machine.Peripherals.Sleeping is not null)
        {
            return cpu.AreInterruptsEnabled
                ? $"The firmware is asleep at {place}, waiting for an interrupt."
                : $"The firmware is asleep at {place} with interrupts off, so it will not wake.";
        }

        if (cpu.NextInstruction.Op == Op.JumpToSelf)
            return $"The firmware has stopped in an empty endless loop at {place}.";

        IoBus bus = machine.Peripherals.Bus;
        long since = cpu.Cycle - bus.CyclesIn(RecentSeconds);
        string[] polled = [.. PolledRegisters.Where(each => bus.WasReadSince(each.Address, since)).Select(each => each.Name)];
        if (polled.Length > 0)
            return $"The firmware is at {place}, and keeps reading {string.Join(" and ", polled)}.";
        return machine.Peripherals.Usart.IsReceiving
            ? $"The firmware is running at {place} and reads no pin. Its serial port is open, so it may be waiting for input."
            : $"The firmware is running at {place} and reads no pin.";
    }
}
