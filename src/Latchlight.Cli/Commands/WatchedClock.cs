using Latchlight.Drivers;

namespace Latchlight.Cli.Commands;

/// <summary>
/// A clock that lets someone look at the display whenever its driver rests, and for a person, rests in real time too.
/// </summary>
internal sealed class WatchedClock(DriverClock clock, bool keepsRealTime, Action onRest) : DriverClock
{
    /// <summary>Long enough for a duplexed or dimmed display to make its steady picture.</summary>
    public const long SettlingNanoseconds = 50_000_000;

    public override long Nanoseconds => clock.Nanoseconds;

    public override void WaitUntil(long nanoseconds) => clock.WaitUntil(nanoseconds);

    public override void SleepUntil(long nanoseconds, CancellationToken cancellation)
    {
        long rest = nanoseconds - clock.Nanoseconds, realEnd = Real.Nanoseconds + rest;

        // Looking once it has settled shows a duplexed or dimmed display as the eye has it.
        clock.SleepUntil(clock.Nanoseconds + Math.Min(rest, SettlingNanoseconds), cancellation);
        if (rest > 0)
            onRest();
        clock.SleepUntil(nanoseconds, cancellation);
        if (keepsRealTime)
            Real.SleepUntil(realEnd, cancellation);
    }

    public override IDisposable StartTimer(long nanoseconds, Func<long> tick) => clock.StartTimer(nanoseconds, tick);
}
