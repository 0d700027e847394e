using System.Device.Spi;
using Latchlight.Drivers;
using Latchlight.Parts;

namespace Latchlight.Simulation;

/// <summary>An SPI controller on a bench's wires, which behaves as Linux's spidev does, its limits included.</summary>
internal sealed class BenchSpiDevice : SpiDevice, IHasClock
{
    private const int BufferBytes = 4096;

    // Both serial families begin their roles with data and clock.
    private static readonly UInt128 Data = 1 << HcmsPin.DataIn, SerialClock = 1 << HcmsPin.Clock;

    private readonly BenchWires _wires;
    private readonly UInt128 _select;
    private readonly long _halfPeriod;

    public BenchSpiDevice(BenchWires wires, SpiConnectionSettings settings)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(settings.ClockFrequency, nameof(settings));
        (_wires, ConnectionSettings) = (wires, settings);
        Panel panel = wires.Model.Panel;
        _select = settings.ChipSelectLine >= 0 && Wiring.SpiSelect(panel, hasLine: _ => false) is { } role
            ? UInt128.One << role
            : 0;
        _halfPeriod = (long)Math.Ceiling(0.5e12 / settings.ClockFrequency);
    }

    public override SpiConnectionSettings ConnectionSettings { get; }

    public DriverClock Clock => _wires.Clock;

    public override void Read(Span<byte> buffer) => Transfer(new byte[buffer.Length], buffer);

    public override void Write(ReadOnlySpan<byte> buffer) => Transfer(buffer, []);

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(readBuffer.Length, writeBuffer.Length, nameof(readBuffer));
        Transfer(writeBuffer, readBuffer);
    }

    private void Transfer(ReadOnlySpan<byte> sent, Span<byte> received)
    {
        if (sent.Length is 0 or > BufferBytes)
            throw new IOException($"An SPI transfer of {sent.Length} bytes fails on Linux. Send 1 to {BufferBytes}.");

        UInt128 rest = ConnectionSettings.Mode is SpiMode.Mode2 or SpiMode.Mode3 ? SerialClock : 0;
        bool changesOnFirstEdge = ConnectionSettings.Mode is SpiMode.Mode1 or SpiMode.Mode3;
        bool readsBack = !received.IsEmpty && _wires.Model.Panel.Part.Family == Family.Hcms;
        received.Clear();
        _wires.Write(SerialClock, rest);
        _wires.Write(_select, 0, _halfPeriod);
        for (int index = 0; index < sent.Length * 8; index++)
        {
            int place = ConnectionSettings.DataFlow == DataFlow.MsbFirst ? 7 - (index % 8) : index % 8;
            UInt128 level = changesOnFirstEdge ? rest ^ SerialClock : rest;
            _wires.Write(Data | SerialClock, (((sent[index / 8] >> place) & 1) != 0 ? Data : 0) | level, _halfPeriod);
            if (readsBack && _wires.LevelOf(HcmsPin.DataOut))
                received[index / 8] |= (byte)(1 << place);
            _wires.Write(SerialClock, ~level, _halfPeriod);
        }

        _wires.Write(SerialClock, rest, _halfPeriod);
        _wires.Write(_select, _select, _halfPeriod);
    }
}
