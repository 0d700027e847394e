using Latchlight.Drivers;

namespace Latchlight.Simulation;

/// <summary>Virtual time. Timers run on the thread that sleeps, and never while a driver waits between two edges.</summary>
internal sealed class BenchClock(BenchWires wires) : DriverClock
{
    private readonly Lock _lock = new();
    private readonly List<Timer> _timers = [];

    // Rounded up, so that a wait counted from here is never short.
    public override long Nanoseconds => (wires.Picoseconds + 999) / 1000;

    public override void WaitUntil(long nanoseconds)
    {
        if (nanoseconds > PinTime.MaxValue.Nanoseconds)
            throw new EndOfTimeException();
        wires.AdvanceTo(nanoseconds * 1000);
    }

    public override void SleepUntil(long nanoseconds, CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested && TakeDue(nanoseconds) is ({ } timer, var due))
        {
            WaitUntil(due);
            timer.Due = timer.Tick();
        }

        if (!cancellation.IsCancellationRequested)
            WaitUntil(nanoseconds);
    }

    public override IDisposable StartTimer(long nanoseconds, Func<long> tick)
    {
        lock (_lock)
        {
            _timers.Add(new(this, tick) { Due = nanoseconds });
            return _timers[^1];
        }
    }

    /// <summary>The earliest timer that is due by a time. It is not due again until its tick has returned.</summary>
    private (Timer? Timer, long Due) TakeDue(long limit)
    {
        lock (_lock)
        {
            if (_timers.MinBy(timer => timer.Due) is not { } next || next.Due > limit)
                return default;
            long due = next.Due;
            next.Due = long.MaxValue;
            return (next, due);
        }
    }

    private sealed class EndOfTimeException()
        : OverflowException("A simulation's time ends after 26 days. Simulate less, or start another."), IUserError
    {
        public Setting AtFault => Setting.None;

        public Setting Remedy => Setting.None;
    }

    private sealed class Timer(BenchClock clock, Func<long> tick) : IDisposable
    {
        public long Due { get; set; }

        public Func<long> Tick => tick;

        public void Dispose()
        {
            lock (clock._lock)
                clock._timers.Remove(this);
        }
    }
}
