using System.Device.Spi;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>The write cycle of an HCMS chain (figure 6), over GPIO or SPI.</summary>
internal sealed class HcmsLink
{
    private readonly PinPort _port;
    private readonly HcmsTiming _timing;
    private readonly ISerialBus _fast;
    private readonly ISerialBus _slow;
    private readonly byte[] _copies;

    public HcmsLink(Panel panel, PinPort port, SpiDevice? spi, DriverOptions options)
    {
        (_port, _timing, _copies) = (port, HcmsTiming.At(options.LogicSupply?.Volts), new byte[panel.Chips]);
        ISerialBus Bus(SpiDevice? device, ClockTiming timing) =>
            device is null
                ? new GpioBus(port, HcmsPin.DataIn, HcmsPin.Clock, timing)
                : new SpiBus(device, options.SpiBufferBytes, port, Wiring.SpiSelect(panel, port.Has));
        _fast = Bus(spi, Timing(options, passedThrough: 0));
        _slow = Bus(spi is null ? null : options.ControlSpi ?? spi, Timing(options, panel.Chips - 1));
    }

    /// <summary>The clock of a write that passes straight through some ICs, each of which delays it (reference 9).</summary>
    public static ClockTiming Timing(DriverOptions options, int passedThrough)
    {
        HcmsTiming timing = HcmsTiming.At(options.LogicSupply?.Volts);
        int setup = HcmsTiming.DataSetup + (passedThrough * timing.ThroughDelay);
        return new(timing.ClockHigh, Math.Max(timing.ClockLow, setup), timing.ClockPeriod, setup);
    }

    /// <summary>Refuses SPI devices that cannot carry both kinds of write to this chain.</summary>
    public static void Check(Panel panel, SpiDevice spi, DriverOptions options)
    {
        SpiBus.Check(spi, Timing(options, passedThrough: 0), panel.Part.Name, options.SpiBufferBytes);
        SpiBus.Check(
            options.ControlSpi ?? spi, Timing(options, panel.Chips - 1),
            $"control writes of {panel.Chips} ICs (see {nameof(DriverOptions)}.{nameof(DriverOptions.ControlSpi)})",
            options.SpiBufferBytes);
    }

    public void WriteDots(ReadOnlySpan<byte> columns) => Write(_fast, isControl: false, columns);

    /// <summary>Brings a control word to every IC.</summary>
    /// <param name="word">The word.</param>
    /// <param name="mode">The mode that the chain is in. One copy for each IC works whatever mix of modes that is.</param>
    public void WriteControl(byte word, ControlMode? mode)
    {
        Array.Fill(_copies, word);
        int copies = mode == ControlMode.Simultaneous ? 1 : _copies.Length;
        Write(mode == ControlMode.Serial ? _fast : _slow, isControl: true, _copies.AsSpan(0, copies));
    }

    public void PulseReset()
    {
        _port.Write(HcmsPin.Reset, false);
        _port.Hold(HcmsPin.Reset, HcmsTiming.ResetLow);
        _port.Write(HcmsPin.Reset, true);
    }

    private void Write(ISerialBus bus, bool isControl, ReadOnlySpan<byte> bytes)
    {
        // The datasheet gives no least time for CE high, but the latch needs some, and an analyser should see it.
        _port.Write(HcmsPin.ChipEnable, true);
        _port.Write(HcmsPin.RegisterSelect, isControl);
        _port.Wait(_timing.ClockPeriod);
        _port.Write(HcmsPin.ChipEnable, false);
        _port.Wait(_timing.ClockLow);
        bus.Send(bytes, bytes.Length * 8);
        _port.Wait(_timing.ClockLow);
        _port.Write(HcmsPin.ChipEnable, true);
    }
}
