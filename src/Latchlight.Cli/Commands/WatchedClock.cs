using Latchlight.Drivers;

namespace Latchlight.Cli.Commands;

/// <summary>A clock that lets someone look at the display whenever its driver rests, and for a person, rests in real time too.</summary>
internal sealed class WatchedClock(DriverClock clock, bool keepsRealTime, Action onRest) : DriverClock
{
    public override long Nanoseconds => clock.Nanoseconds;

    public override void WaitUntil(long nanoseconds) => clock.WaitUntil(nanoseconds);

    public override void SleepUntil(long nanoseconds, CancellationToken cancellation)
    {
        long rest = nanoseconds - clock.Nanoseconds, realEnd = Real.Nanoseconds + rest;

        // Looking after the virtual rest shows a duplexed or dimmed display as the eye has it.
        clock.SleepUntil(nanoseconds, cancellation);
        if (rest > 0)
            onRest();
        if (keepsRealTime)
            Real.SleepUntil(realEnd, cancellation);
    }

    public override IDisposable StartTimer(long nanoseconds, Func<long> tick) => clock.StartTimer(nanoseconds, tick);
}
