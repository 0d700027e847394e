namespace Latchlight.Chips;

/// <summary>What a write went to.</summary>
public enum WriteKind
{
    /// <summary>An HCMS's dot register, in one period of CE low.</summary>
    Dots,

    /// <summary>An HCMS's control register, in one period of CE low.</summary>
    Control,

    /// <summary>An M5450's outputs, from the start bit to the 36th clock.</summary>
    Frame,

    /// <summary>A TIL311's latch, in one period of the strobe low.</summary>
    Digit,
}

/// <summary>One write, as the chip took it from its pins.</summary>
public sealed class ChipWrite
{
    internal ChipWrite()
    {
    }

    /// <summary>What the write went to.</summary>
    public WriteKind Kind { get; internal init; }

    /// <summary>The M5450 module, TIL311 digit or HCMS chain, counted from 0 on the left.</summary>
    public int Chip { get; internal init; }

    /// <summary>When the write began. Null if that was before the first step.</summary>
    public PinTime? Start { get; internal init; }

    /// <summary>When the write ended.</summary>
    public PinTime End { get; internal init; }

    /// <summary>How many bits were sent.</summary>
    public long Bits { get; internal init; }

    /// <summary>
    /// For an HCMS, the last whole bytes sent: as many as the dot register holds, or up to 8 control words. For an M5450, the 35
    /// data bits, with output 1 as bit 0 of the first byte. For a TIL311, the digit.
    /// </summary>
    public ReadOnlyMemory<byte> Bytes { get; internal init; }
}
