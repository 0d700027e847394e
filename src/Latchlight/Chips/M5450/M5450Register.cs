using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>
/// The shift register of one M5450. The chip has no counter: it loads when the start bit reaches the register's end, which is
/// why frames of the wrong length go wrong as they do.
/// </summary>
internal struct M5450Register
{
    private const ulong StartBitArrives = 1;

    // Bits enter at the top and move down, so that a whole frame has output 1 just above the start bit.
    private ulong _bits;

    public readonly bool IsInFrame => _bits != 0;

    /// <summary>The clocks since the start bit, that one included.</summary>
    public readonly int Clocks => IsInFrame ? M5450Sheet.FrameClocks - (int)ulong.TrailingZeroCount(_bits) : 0;

    /// <summary>
    /// Takes a rising clock, and gives the 35 bits if it is the 36th. The register is clear again when that clock falls.
    /// </summary>
    public ulong? Clock(bool bit)
    {
        _bits = (_bits >> 1) | (bit ? 1UL << M5450Sheet.DataBits : 0);
        if ((_bits & StartBitArrives) == 0)
            return null;
        ulong frame = _bits >> 1;
        _bits = 0;
        return frame;
    }
}
