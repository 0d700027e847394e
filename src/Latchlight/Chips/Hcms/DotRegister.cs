using System.Runtime.CompilerServices;

namespace Latchlight.Chips;

/// <summary>
/// The dot shift registers of a whole chain, and their latches. Bits gather into bytes, which go round a ring, so a clock costs
/// the same in a chain of any length. Each entry of the ring has the dots in its low byte, and in the next which are unknown.
/// </summary>
internal sealed class DotRegister
{
    /// <summary>A bit that was shifted in while DIN's level was not known.</summary>
    public const uint UnknownBit = 0x100;

    private const byte RowsWithLeds = 0x7F;

    private readonly ushort[] _ring;
    private int _oldest;
    private uint _gathered;
    private int _gatheredBits;

    public DotRegister(int columns)
    {
        (_ring, Lit, Unknown) = (new ushort[columns], new byte[columns], new byte[columns]);
        Forget();
    }

    /// <summary>The latched dots, one byte per column, leftmost first.</summary>
    public byte[] Lit { get; }

    /// <summary>Which latched dots are unknown.</summary>
    public byte[] Unknown { get; }

    /// <summary>Whether some latched column had bit 7 set, which has no LED.</summary>
    public bool UsedSpareRow { get; private set; }

    /// <summary>Whether some latched column had bit 0 set, the top row.</summary>
    public bool UsedTopRow { get; private set; }

    /// <summary>The bit that is next to leave the chain.</summary>
    public bool? Output
    {
        get
        {
            int entry = _ring[_oldest] >> (7 - _gatheredBits);
            return (entry & UnknownBit) != 0 ? null : (entry & 1) != 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shift(uint bit)
    {
        _gathered = (_gathered << 1) | bit;
        if (++_gatheredBits < 8)
            return;
        _ring[_oldest] = (ushort)_gathered;
        _oldest = _oldest + 1 == _ring.Length ? 0 : _oldest + 1;
        (_gathered, _gatheredBits) = (0, 0);
    }

    public void Latch()
    {
        int spill = _gatheredBits, place = _oldest, used = 0;
        for (int column = 0; column < _ring.Length; column++)
        {
            // After a write that was not whole bytes, each column straddles two entries.
            int entry = _ring[place];
            place = place + 1 == _ring.Length ? 0 : place + 1;
            int next = column + 1 < _ring.Length ? _ring[place] : (int)_gathered << (8 - spill);
            int dots = (byte)((entry << spill) | ((byte)next >> (8 - spill)));
            int unknown = (entry >> 8 << spill) | ((byte)(next >> 8) >> (8 - spill));
            used |= dots;
            (Lit[column], Unknown[column]) = ((byte)(dots & RowsWithLeds), (byte)(unknown & RowsWithLeds));
        }

        UsedSpareRow |= (used & ~RowsWithLeds) != 0;
        UsedTopRow |= (used & 1) != 0;
    }

    /// <summary>The datasheet, "Reset": the dots are random at power-up, and RESET does not clear them.</summary>
    public void Forget()
    {
        Array.Fill(_ring, (ushort)0xFF00);
        (_gathered, _gatheredBits) = (0, 0);
        Latch();
    }
}
