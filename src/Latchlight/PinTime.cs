using System.Globalization;

namespace Latchlight;

/// <summary>A moment or a duration in picoseconds. <see cref="TimeSpan"/> is too coarse: it rounds 55 ns to zero.</summary>
/// <param name="Picoseconds">The time in picoseconds.</param>
public readonly record struct PinTime(long Picoseconds) : IComparable<PinTime>
{
    /// <summary>The latest time that models accept, about 26 days. The difference of any two times still fits 64 bits.</summary>
    public static PinTime MaxValue => new(1L << 61);

    /// <summary>The time in whole nanoseconds, rounded to the nearest.</summary>
    public long Nanoseconds => (Picoseconds + (Picoseconds < 0 ? -500 : 500)) / 1000;

    /// <summary>The time in seconds.</summary>
    public double Seconds => Picoseconds / 1e12;

    /// <summary>The sum of two times.</summary>
    public static PinTime operator +(PinTime left, PinTime right) => new(checked(left.Picoseconds + right.Picoseconds));

    /// <summary>The time from <paramref name="right"/> to <paramref name="left"/>.</summary>
    public static PinTime operator -(PinTime left, PinTime right) => new(checked(left.Picoseconds - right.Picoseconds));

    /// <summary>Whether the left time is the earlier or shorter.</summary>
    public static bool operator <(PinTime left, PinTime right) => left.Picoseconds < right.Picoseconds;

    /// <summary>Whether the left time is the later or longer.</summary>
    public static bool operator >(PinTime left, PinTime right) => left.Picoseconds > right.Picoseconds;

    /// <summary>Whether the left time is no later or longer.</summary>
    public static bool operator <=(PinTime left, PinTime right) => left.Picoseconds <= right.Picoseconds;

    /// <summary>Whether the left time is no earlier or shorter.</summary>
    public static bool operator >=(PinTime left, PinTime right) => left.Picoseconds >= right.Picoseconds;

    /// <summary>A time given in nanoseconds.</summary>
    public static PinTime FromNanoseconds(long nanoseconds) => new(checked(nanoseconds * 1000));

    /// <summary>A time given as a <see cref="TimeSpan"/>.</summary>
    public static PinTime FromTimeSpan(TimeSpan time) => FromNanoseconds(checked(time.Ticks * TimeSpan.NanosecondsPerTick));

    /// <summary>The time as a <see cref="TimeSpan"/>, which drops whatever is under 100 ns.</summary>
    public TimeSpan ToTimeSpan() => TimeSpan.FromTicks(Picoseconds / (1000 * TimeSpan.NanosecondsPerTick));

    /// <inheritdoc/>
    public int CompareTo(PinTime other) => Picoseconds.CompareTo(other.Picoseconds);

    /// <summary>The time in the unit that suits it, such as <c>1.204 ms</c>.</summary>
    public override string ToString()
    {
        (double size, string unit) = Math.Abs((double)Picoseconds) switch
        {
            >= 1e12 => (1e12, "s"),
            >= 1e9 => (1e9, "ms"),
            >= 1e6 => (1e6, "µs"),
            _ => (1e3, "ns"),
        };
        return string.Create(CultureInfo.InvariantCulture, $"{Picoseconds / size:0.###} {unit}");
    }
}
