using System.Numerics;
using System.Runtime.CompilerServices;

namespace Latchlight.Captures.Formats;

/// <summary>The length of a file's unit of time, in picoseconds with 64 binary places, so that 24 MHz never drifts.</summary>
internal readonly struct TickScale
{
    private readonly long _whole;
    private readonly ulong _fraction;

    private TickScale(BigInteger picoseconds, BigInteger per)
    {
        BigInteger size = ((picoseconds << 64) + per - 1) / per;
        _whole = (long)BigInteger.Min(size >> 64, PinTime.MaxValue.Picoseconds);
        _fraction = (ulong)(size & ulong.MaxValue);
        MaxTicks = (long)BigInteger.Min(((BigInteger)PinTime.MaxValue.Picoseconds << 64) / size, long.MaxValue - 1);
    }

    public static TickScale Picosecond { get; } = new(1, 1);

    /// <summary>Stands in where a file has no unit: slow enough to break no chip's limits.</summary>
    public static TickScale Nominal { get; } = new(1_000_000, 1);

    /// <summary>The last tick within <see cref="PinTime.MaxValue"/>.</summary>
    public long MaxTicks { get; }

    public static TickScale FromAttoseconds(BigInteger attoseconds) => new(attoseconds, 1_000_000);

    public static TickScale FromRate(double hertz) => new(1_000_000_000_000_000_000, new BigInteger(Math.Round(hertz * 1e6)));

    /// <summary>Rounds to the nearest picosecond. Ticks may be negative only where a tick is whole picoseconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ToPicoseconds(long ticks)
    {
        if (_fraction == 0)
            return ticks * _whole;
        UInt128 part = Math.BigMul((ulong)ticks, _fraction);
        return (ticks * _whole) + (long)(ulong)(part >> 64) + (long)((ulong)part >> 63);
    }
}
