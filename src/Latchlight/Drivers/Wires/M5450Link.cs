using System.Buffers.Binary;
using System.Device.Spi;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>Sends frames to the modules of an M5450 bus, over GPIO or SPI.</summary>
internal sealed class M5450Link(Panel panel, PinPort port, SpiDevice? spi)
{
    /// <summary>SPI sends whole bytes. The four zeros after a frame hold no start bit, so the chip ignores them.</summary>
    private const int FrameBytes = 5;

    private readonly ISerialBus _bus = spi is null
        ? new GpioBus(port, M5450Pin.Data, M5450Pin.Clock, Wiring.M5450Clock)
        : new SpiBus(spi, FrameBytes, port, Wiring.SpiSelect(panel, port.Has));

    private readonly ulong?[] _sent = new ulong?[panel.Count];
    private bool _isInStep;

    /// <summary>Forgets what was sent, and that the chips are between frames.</summary>
    public void Forget() => _isInStep = false;

    /// <summary>Sends a module its outputs, with output 1 as bit 0, unless it has them.</summary>
    public void Send(int module, ulong outputs)
    {
        Span<byte> frame = stackalloc byte[sizeof(ulong)];
        if (!_isInStep)
        {
            // A chip left in mid-frame finishes it within 35 clocks, and zeros start no other.
            Array.Clear(_sent);
            for (int other = 0; other < _sent.Length; other++)
                Select(other, false);
            _bus.Send(frame[..FrameBytes], M5450Sheet.DataBits);
            _isInStep = true;
        }

        if (_sent[module] == outputs)
            return;

        ulong bits = 1;
        for (int output = 0; output < M5450Sheet.DataBits; output++)
            bits = (bits << 1) | ((outputs >> output) & 1);
        BinaryPrimitives.WriteUInt64BigEndian(frame, bits << (64 - M5450Sheet.FrameClocks));

        _isInStep = false;
        Select(module, true);
        _bus.Send(frame[..FrameBytes], M5450Sheet.FrameClocks);
        Select(module, false);
        (_sent[module], _isInStep) = (outputs, true);
    }

    private void Select(int module, bool isSelected)
    {
        int enable = M5450Pin.FirstEnable + module;
        if (!port.Has(enable))
            return;
        port.Write(enable, !isSelected);
        if (isSelected)
            port.Hold(enable, M5450Timing.EnableLead);
    }
}
