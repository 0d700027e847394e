using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Simulation;

namespace Latchlight.Cli.Workbench;

/// <summary>A driver on a bench of its own.</summary>
internal sealed class SimulatedDisplay : IDisposable
{
    /// <summary>Long enough for a duplexed or dimmed display to make its steady picture.</summary>
    private static readonly TimeSpan SettlingTime = TimeSpan.FromMilliseconds(60);

    private readonly Bench _bench;

    /// <summary>
    /// Makes the display. The callback is told of each rest between scrolling steps, once it has passed on the bench.
    /// </summary>
    public SimulatedDisplay(DisplaySettings settings, Action<TimeSpan, CancellationToken>? onRest = null)
    {
        DriverOptions options = settings.Driver;
        _bench = new(settings.Panel, new() { KeepStates = false, Font = options.Font, LogicSupply = options.LogicSupply });
        Driver = _bench.CreateDriver(options with { Clock = onRest is null ? null : new RestingClock(_bench.Clock, onRest) });
    }

    public DisplayDriver Driver { get; }

    /// <summary>Whether half of the time that a bench can count has passed.</summary>
    public bool IsOld => _bench.Clock.Nanoseconds > PinTime.MaxValue.Nanoseconds / 2;

    /// <summary>The picture as the eye has it.</summary>
    public DisplayState Settle()
    {
        _bench.Advance(Driver.IsRefreshing ? SettlingTime : TimeSpan.Zero);
        Face face = _bench.Face;
        return new(_bench.Model.Time, face);
    }

    public void Dispose() => Driver.Dispose();

    private sealed class RestingClock(DriverClock clock, Action<TimeSpan, CancellationToken> onRest) : DriverClock
    {
        public override long Nanoseconds => clock.Nanoseconds;

        public override void WaitUntil(long nanoseconds) => clock.WaitUntil(nanoseconds);

        public override void SleepUntil(long nanoseconds, CancellationToken cancellation)
        {
            long rest = nanoseconds - clock.Nanoseconds;
            clock.SleepUntil(nanoseconds, cancellation);
            if (rest > 0)
                onRest(TimeSpan.FromTicks(rest / TimeSpan.NanosecondsPerTick), cancellation);
        }

        public override IDisposable StartTimer(long nanoseconds, Func<long> tick) => clock.StartTimer(nanoseconds, tick);
    }
}
