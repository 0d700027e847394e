using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Latchlight.Captures.Formats.Archives;

/// <summary>Finds the changes in sigrok's samples, which are little-endian numbers of any size with a bit per probe.</summary>
/// <remarks>Each byte is compared with the one a sample before it, so a chunk may begin or end in the middle of a sample.</remarks>
internal sealed class SampleScanner
{
    /// <summary>How many bytes are compared at once.</summary>
    public const int Stride = 64;

    /// <summary>The most changes that one stride can hold.</summary>
    public const int RoomNeeded = Stride * 8;

    // The wanted bits of a sample's bytes, repeated so that a stride can start at any of them.
    private readonly byte[] _masks;
    private readonly int[] _wireOfBit;

    public SampleScanner(int unitSize, int[] signals)
    {
        UnitSize = unitSize;
        _masks = new byte[unitSize + Stride];
        _wireOfBit = new int[unitSize * 8];
        for (int wire = 0; wire < signals.Length && signals[wire] < _wireOfBit.Length; wire++)
        {
            _wireOfBit[signals[wire]] = wire;
            for (int i = signals[wire] / 8; i < _masks.Length; i += unitSize)
                _masks[i] |= (byte)(1 << (signals[wire] % 8));
        }
    }

    public int UnitSize { get; }

    /// <summary>Scans until the bytes end or the room for changes does, and returns how many bytes it took.</summary>
    /// <param name="earlier">For each of the bytes, the one a sample before it.</param>
    /// <param name="bytes">The bytes to scan.</param>
    /// <param name="offset">Where they begin among all of the capture's bytes.</param>
    /// <param name="changes">Takes the changes.</param>
    public int Scan(ReadOnlySpan<byte> earlier, ReadOnlySpan<byte> bytes, long offset, ChangeBuffer changes)
    {
        int position = 0, phase = (int)(offset % UnitSize), phaseStep = Stride % UnitSize;
        for (; position < bytes.Length && changes.Room >= RoomNeeded; position += Stride)
        {
            ReadOnlySpan<byte> masks = _masks.AsSpan(phase, Stride);
            ulong differing = bytes.Length - position >= Stride
                ? Differing(earlier.Slice(position, Stride), bytes.Slice(position, Stride), masks)
                : ulong.MaxValue >> (Stride - (bytes.Length - position));
            if (differing != 0)
                AddChanges(differing, earlier[position..], bytes[position..], masks, offset + position, changes);
            phase += phaseStep;
            phase -= phase >= UnitSize ? UnitSize : 0;
        }

        return Math.Min(position, bytes.Length);
    }

    /// <summary>A bit for each byte of a stride in which a wanted probe changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Differing(ReadOnlySpan<byte> earlier, ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> masks)
    {
        Vector128<byte> a = Flips(earlier, bytes, masks, 0), b = Flips(earlier, bytes, masks, 16);
        Vector128<byte> c = Flips(earlier, bytes, masks, 32), d = Flips(earlier, bytes, masks, 48);
        return (a | b | c | d) == Vector128<byte>.Zero ? 0 : ~(Zeros(a) | (Zeros(b) << 16) | (Zeros(c) << 32) | (Zeros(d) << 48));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<byte> Flips(ReadOnlySpan<byte> earlier, ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> masks, int start) =>
            (Vector128.Create(earlier[start..]) ^ Vector128.Create(bytes[start..])) & Vector128.Create(masks[start..]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Zeros(Vector128<byte> flips) => Vector128.IsZero(flips).ExtractMostSignificantBits();
    }

    private void AddChanges(
        ulong differing, ReadOnlySpan<byte> earlier, ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> masks, long offset, ChangeBuffer changes)
    {
        Span<Change> free = changes.Free;
        ReadOnlySpan<int> wireOfBit = _wireOfBit;
        int count = 0, unitSize = UnitSize;
        for (; differing != 0; differing &= differing - 1)
        {
            int i = BitOperations.TrailingZeroCount(differing), levels = bytes[i];
            (long sample, long part) = unitSize == 1 ? (offset + i, 0) : Math.DivRem(offset + i, unitSize);
            for (int flips = (earlier[i] ^ levels) & masks[i]; flips != 0; flips &= flips - 1)
            {
                int bit = BitOperations.TrailingZeroCount(flips);
                free[count++] = new(sample, wireOfBit[((int)part * 8) + bit], (levels >> bit) & 1);
            }
        }

        changes.Count += count;
    }
}
