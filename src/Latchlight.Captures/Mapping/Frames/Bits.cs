using System.Numerics;

namespace Latchlight.Captures.Mapping;

/// <summary>Sets of outputs as masks. Output 1 is bit 0.</summary>
internal static class Bits
{
    public static int Count(this ulong mask) => BitOperations.PopCount(mask);

    public static bool Has(this ulong mask, int bit) => ((mask >> bit) & 1) != 0;

    public static int Lowest(this ulong mask) => BitOperations.TrailingZeroCount(mask);

    /// <summary>The number of bits from the lowest to the highest, both included.</summary>
    public static int Width(this ulong mask) => mask == 0 ? 0 : 64 - BitOperations.LeadingZeroCount(mask) - mask.Lowest();

    /// <summary>The bits that have the same value as one of them.</summary>
    public static ulong AgreeingWith(this ulong mask, int bit) => mask.Has(bit) ? mask : ~mask;

    /// <summary>Mixes all bits, so that a sample by hash cannot fall into step with a counter.</summary>
    public static ulong Hash(this ulong mask)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        mask *= GoldenRatio;
        return (mask ^ (mask >> 32)) * GoldenRatio;
    }

    public static ulong Run(int first, int count) => ((1UL << count) - 1) << first;

    public static ulong ToMask(this IEnumerable<int> bits) => bits.Aggregate(0UL, (mask, bit) => mask | (1UL << bit));

    public static ulong Union(this IEnumerable<ulong> masks) => masks.Aggregate(0UL, (all, mask) => all | mask);

    public static int[] ToBits(this ulong mask)
    {
        int[] bits = new int[mask.Count()];
        for (int index = 0; mask != 0; mask &= mask - 1)
            bits[index++] = mask.Lowest();
        return bits;
    }
}
