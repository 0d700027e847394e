namespace Latchlight.Chips;

/// <summary>Knows a clock's usual period, and so tells a slow clock, which an M5450 allows, from one that has stopped.</summary>
internal struct ClockPauses
{
    private const long ShortestPause = Picoseconds.PerMillisecond, UsualPeriodsInPause = 20;

    private long _oldest, _middle, _newest;

    /// <summary>The median of the last three periods, which one pause does not move. Zero before the first.</summary>
    public readonly long Usual => Math.Max(Math.Min(_oldest, _middle), Math.Min(Math.Max(_oldest, _middle), _newest));

    public static bool IsPause(long gap, long usualPeriod) =>
        gap > ShortestPause && gap / (double)UsualPeriodsInPause > usualPeriod;

    /// <summary>Whether a gap is longer than both 1 ms and 20 usual periods. No gap is, until a period is known.</summary>
    public readonly bool IsPause(long gap) => _newest > 0 && IsPause(gap, Usual);

    public void Add(long period)
    {
        _oldest = _newest == 0 ? period : _middle;
        _middle = _newest == 0 ? period : _newest;
        _newest = period;
    }
}
