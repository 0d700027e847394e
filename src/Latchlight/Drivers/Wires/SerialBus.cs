using System.Device.Spi;

namespace Latchlight.Drivers;

/// <summary>The least times of a clock, in nanoseconds. Data changes as the clock falls.</summary>
internal readonly record struct ClockTiming(int High, int Low, int Period, int DataSetup)
{
    /// <summary>The highest frequency at which an SPI clock, which is high for half its period, keeps these times.</summary>
    public int MaxSpiHertz => (int)(1e9 / Math.Max(Period, 2 * Math.Max(DataSetup, Math.Max(High, Low))));
}

/// <summary>A data line and a clock line. Bits go most significant first, and the clock rests low.</summary>
internal interface ISerialBus
{
    /// <summary>Sends at least this many bits of the bytes, and at most all of them.</summary>
    void Send(ReadOnlySpan<byte> bytes, int bits);
}

/// <summary>A serial bus on two GPIO lines, paced so that no pin is ever too fast.</summary>
internal sealed class GpioBus(PinPort port, int data, int clock, ClockTiming timing) : ISerialBus
{
    public void Send(ReadOnlySpan<byte> bytes, int bits)
    {
        port.Write(clock, false);

        // As if the clock had only now fallen, so that the first bit has as long to settle as the others.
        long rose = port.Clock.Nanoseconds - (timing.Period / 2);
        for (int bit = 0; bit < bits; bit++)
        {
            port.Write(data, ((bytes[bit >> 3] << (bit & 7)) & 0x80) != 0);
            long lowEnough = Math.Max(port.ChangedAt(clock) + timing.Low, port.ChangedAt(data) + timing.DataSetup);
            long due = Math.Max(lowEnough, rose + timing.Period);
            port.Clock.WaitUntil(due);
            port.Write(clock, true);
            rose = port.ChangedAt(clock);

            // An even duty is only wanted, so it counts from the plan. The minimum counts from the edge itself.
            port.Clock.WaitUntil(Math.Max(rose + timing.High, due + (timing.Period / 2)));
            port.Write(clock, false);
        }
    }
}

/// <summary>A serial bus on an SPI device, which sends whole bytes and pulses its chip select for each transfer.</summary>
internal sealed class SpiBus(SpiDevice device, int bufferBytes, PinPort port, int? select) : ISerialBus
{
    // Both serial families begin their roles with data and clock.
    private const int Data = 0, Clock = 1;

    private readonly long _halfPeriod = (long)Math.Ceiling(0.5e9 / device.ConnectionSettings.ClockFrequency);

    /// <summary>Refuses a device that is set up in a way that the part cannot follow.</summary>
    public static void Check(SpiDevice device, ClockTiming timing, string part, int bufferBytes)
    {
        SpiConnectionSettings settings = device.ConnectionSettings;
        if (settings.Mode != SpiMode.Mode0 || settings.DataFlow != DataFlow.MsbFirst || settings.DataBitLength != 8
            || settings.ChipSelectLineActiveState != System.Device.Gpio.PinValue.Low)
        {
            throw new ArgumentException($"The {part} needs SPI mode 0, 8 bits, most significant first, and a low chip select.");
        }

        if (settings.ClockFrequency > timing.MaxSpiHertz || settings.ClockFrequency <= 0)
        {
            throw new ArgumentException(
                $"SPI at {settings.ClockFrequency} Hz does not suit the {part}. Use at most {timing.MaxSpiHertz} Hz.");
        }

        if (bufferBytes < 8)
            throw new ArgumentException($"An SPI buffer of {bufferBytes} bytes is too small. Use at least 8.");
    }

    public void Send(ReadOnlySpan<byte> bytes, int bits)
    {
        for (int sent = 0; sent < bytes.Length; sent += bufferBytes)
        {
            ReadOnlySpan<byte> transfer = bytes.Slice(sent, Math.Min(bufferBytes, bytes.Length - sent));
            long start = port.Clock.Nanoseconds;
            device.Write(transfer);
            if (port.Monitor is { } monitor)
                Report(monitor, transfer, start);
        }
    }

    /// <summary>
    /// The controller does not say when its edges came, so they are laid out from the moment that it was asked.
    /// </summary>
    private void Report(WireMonitor monitor, ReadOnlySpan<byte> transfer, long time)
    {
        if (select is { } role)
            monitor.Add(time += _halfPeriod, role, false);
        for (int bit = 0; bit < transfer.Length * 8; bit++)
        {
            monitor.Add(time += bit == 0 ? _halfPeriod : 0, Data, ((transfer[bit >> 3] << (bit & 7)) & 0x80) != 0);
            monitor.Add(time += _halfPeriod, Clock, true);
            monitor.Add(time += _halfPeriod, Clock, false);
        }

        if (select is not null)
            monitor.Add(time + _halfPeriod, select.Value, true);
    }
}
