using System.Numerics;
using System.Runtime.CompilerServices;

namespace Latchlight.Captures.Formats;

/// <summary>The length of a file's unit of time, as whole picoseconds and a fraction, so that 24 MHz never drifts.</summary>
internal readonly struct TickScale
{
    private readonly long _whole;
    private readonly double _fraction;
    private readonly bool _isWhole;

    private TickScale(BigInteger picoseconds, BigInteger per)
    {
        BigInteger size = ((picoseconds << 64) + per - 1) / per;
        _whole = (long)BigInteger.Min(size >> 64, PinTime.MaxValue.Picoseconds);
        _fraction = Math.ScaleB((double)(size & ulong.MaxValue), -64);
        _isWhole = _fraction == 0;

        // Near the limit, a double is exact only to some hundred picoseconds.
        BigInteger maxPicoseconds = PinTime.MaxValue.Picoseconds - (_isWhole ? 0 : 1024);
        MaxTicks = (long)BigInteger.Min((maxPicoseconds << 64) / size, long.MaxValue - 1);
    }

    public static TickScale Picosecond { get; } = new(1, 1);

    /// <summary>Stands in where a file has no unit: slow enough to break no chip's limits.</summary>
    public static TickScale Nominal { get; } = new(1_000_000, 1);

    /// <summary>The last tick within <see cref="PinTime.MaxValue"/>.</summary>
    public long MaxTicks { get; }

    /// <summary>The length of a tick, or null if it has a fraction of a picosecond.</summary>
    public long? WholePicoseconds => _isWhole ? _whole : null;

    public static TickScale FromAttoseconds(BigInteger attoseconds) => new(attoseconds, 1_000_000);

    public static TickScale FromRate(double hertz) => new(1_000_000_000_000_000_000, new BigInteger(Math.Round(hertz * 1e6)));

    /// <summary>Rounds to the nearest picosecond. Ticks may be negative only where a tick is whole picoseconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ToPicoseconds(long ticks) =>
        _isWhole ? ticks * _whole : (ticks * _whole) + double.ConvertToIntegerNative<long>((ticks * _fraction) + 0.5);
}
