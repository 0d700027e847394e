using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Latchlight.Captures.Formats.Archives;

/// <summary>Finds the changes in sigrok's samples, which are little-endian numbers of any size with a bit per probe.</summary>
/// <remarks>Each byte is compared with the one a sample before it, so a chunk may begin or end within a sample.</remarks>
internal sealed class SampleScanner
{
    /// <summary>How many bytes are compared at once.</summary>
    public const int Stride = 64;

    /// <summary>The most changes that one stride can hold.</summary>
    public const int RoomNeeded = Stride * 8;

    // Both describe a run of bytes from the start of a sample, long enough for a stride to begin anywhere in that sample:
    // which of their bits are wanted, and for each bit the change that its falling would be.
    private readonly byte[] _masks;
    private readonly Change[] _falls;

    public SampleScanner(int unitSize, int[] signals)
    {
        UnitSize = unitSize;
        _masks = new byte[unitSize + Stride];
        _falls = new Change[_masks.Length * 8];
        for (int wire = 0; wire < signals.Length && signals[wire] < unitSize * 8; wire++)
        {
            for (int bit = signals[wire], sample = 0; bit < _falls.Length; bit += unitSize * 8, sample++)
            {
                _masks[bit / 8] |= (byte)(1 << (bit % 8));
                _falls[bit] = new(sample, wire, Change.Low);
            }
        }
    }

    public int UnitSize { get; }

    /// <summary>Scans until the bytes end or the room for changes does, and returns how many bytes it took.</summary>
    /// <param name="buffer">The sample before the bytes, then the bytes, then a stride of anything.</param>
    /// <param name="length">How many bytes to scan.</param>
    /// <param name="offset">Where they begin among all of the capture's bytes.</param>
    /// <param name="changes">Takes the changes.</param>
    public int Scan(ReadOnlySpan<byte> buffer, int length, long offset, ChangeBuffer changes)
    {
        int position = 0;
        while (changes.Room >= RoomNeeded && (position = SkipIdle(buffer, position, length)) < length)
        {
            (long sample, long phase) = UnitSize == 1 ? (offset + position, 0) : Math.DivRem(offset + position, UnitSize);
            ulong inRange = ulong.MaxValue >> Math.Max(0, position + Stride - length);
            changes.Count += ScanStride(buffer[position..], inRange, sample, (int)phase, changes.Free);
            position += Stride;
        }

        return Math.Min(position, length);
    }

    /// <summary>Passes over the strides in which nothing changes, wanted or not. They are most of any capture.</summary>
    private int SkipIdle(ReadOnlySpan<byte> buffer, int position, int length) => position >= length
        ? length
        : position + buffer[position..length].CommonPrefixLength(buffer[(position + UnitSize)..]);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int ScanStride(ReadOnlySpan<byte> buffer, ulong inRange, long sample, int phase, Span<Change> free)
    {
        ReadOnlySpan<byte> earlier = buffer[..Stride], bytes = buffer.Slice(UnitSize, Stride);
        ReadOnlySpan<byte> masks = _masks.AsSpan(phase, Stride);
        ReadOnlySpan<Change> falls = _falls.AsSpan(phase * 8, RoomNeeded);
        ulong same = Same(earlier, bytes, masks, 0) | Same(earlier, bytes, masks, 16)
            | Same(earlier, bytes, masks, 32) | Same(earlier, bytes, masks, 48);
        int count = 0;
        for (ulong differing = ~same & inRange; differing != 0; differing &= differing - 1)
        {
            // The masks on the indices change nothing, but spare their bounds checks.
            int i = BitOperations.TrailingZeroCount(differing) & (Stride - 1), levels = bytes[i];
            for (int flips = (earlier[i] ^ levels) & masks[i]; flips != 0; flips &= flips - 1)
            {
                int bit = BitOperations.TrailingZeroCount(flips);
                ref readonly Change fall = ref falls[((i * 8) + bit) & (RoomNeeded - 1)];
                free[count++] = new(sample + fall.Ticks, fall.Code + ((levels >> bit) & Change.High));
            }
        }

        return count;
    }

    /// <summary>A bit, in its place in the stride, for each of 16 bytes in which no wanted probe changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Same(ReadOnlySpan<byte> earlier, ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> masks, int start)
    {
        Vector128<byte> flips = Vector128.Create(earlier[start..]) ^ Vector128.Create(bytes[start..]);
        return (ulong)Vector128.IsZero(flips & Vector128.Create(masks[start..])).ExtractMostSignificantBits() << start;
    }
}
