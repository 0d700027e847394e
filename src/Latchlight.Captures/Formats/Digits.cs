using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Latchlight.Captures.Formats;

/// <summary>Reads a decimal number of up to 16 digits without a loop. The text must be at least 16 bytes long.</summary>
internal static class Digits
{
    public const int MaxCount = 16;

    /// <summary>How many digits the text begins with, up to <see cref="MaxCount"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(ReadOnlySpan<byte> text)
    {
        Vector128<byte> values = Vector128.Create(text) - Vector128.Create((byte)'0');
        uint others = Vector128.GreaterThan(values, Vector128.Create((byte)9)).ExtractMostSignificantBits();
        return BitOperations.TrailingZeroCount(others | (1 << MaxCount));
    }

    /// <summary>The value of the text's first digits, of which there must be at least one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Parse(ReadOnlySpan<byte> text, int count)
    {
        // Shifting drops what follows the number and puts zeros before it.
        ulong first = BinaryPrimitives.ReadUInt64LittleEndian(text);
        if (count <= 8)
            return ParseEight(first << (8 * (8 - count)));
        ulong last = BinaryPrimitives.ReadUInt64LittleEndian(text[(count - 8)..]);
        return (ParseEight(first << (8 * (MaxCount - count))) * 100_000_000) + ParseEight(last);
    }

    /// <summary>Each multiplication joins neighbours: digits into pairs, pairs into fours, fours into eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ParseEight(ulong digits)
    {
        ulong pairs = ((digits & 0x0F0F_0F0F_0F0F_0F0F) * ((10 << 8) + 1)) >> 8;
        ulong fours = ((pairs & 0x00FF_00FF_00FF_00FF) * ((100 << 16) + 1)) >> 16;
        return (long)(((fours & 0x0000_FFFF_0000_FFFF) * ((10_000UL << 32) + 1)) >> 32);
    }
}
