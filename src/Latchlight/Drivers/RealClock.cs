using System.Diagnostics;

namespace Latchlight.Drivers;

/// <summary>Real time, from the machine's monotonic counter.</summary>
internal sealed class RealClock : DriverClock
{
    private const long NanosecondsPerMillisecond = 1_000_000;

    private readonly long _origin = Stopwatch.GetTimestamp();
    private readonly double _nanosecondsPerTick = 1e9 / Stopwatch.Frequency;

    public override long Nanoseconds => (long)((Stopwatch.GetTimestamp() - _origin) * _nanosecondsPerTick);

    public override void WaitUntil(long nanoseconds)
    {
        // A reading may be up to one tick old.
        long due = nanoseconds + (long)Math.Ceiling(_nanosecondsPerTick);
        while (Nanoseconds < due)
        {
        }
    }

    public override void SleepUntil(long nanoseconds, CancellationToken cancellation)
    {
        // The scheduler's sleep is good to a millisecond, so the last one is spent yielding.
        for (long left; (left = nanoseconds - Nanoseconds) > 0 && !cancellation.IsCancellationRequested;)
        {
            if (left > NanosecondsPerMillisecond)
                cancellation.WaitHandle.WaitOne((int)Math.Min(left / NanosecondsPerMillisecond, int.MaxValue));
            else
                Thread.Yield();
        }
    }

    public override IDisposable StartTimer(long nanoseconds, Func<long> tick) => new Timer(this, nanoseconds, tick);

    private sealed class Timer : IDisposable
    {
        private readonly CancellationTokenSource _stop = new();
        private readonly Thread _thread;

        public Timer(RealClock clock, long due, Func<long> tick)
        {
            _thread = new(() =>
            {
                for (clock.SleepUntil(due, _stop.Token); !_stop.IsCancellationRequested;)
                    clock.SleepUntil(tick(), _stop.Token);
            })
            { IsBackground = true, Name = "Latchlight refresh" };
            _thread.Start();
        }

        public void Dispose()
        {
            _stop.Cancel();
            _thread.Join();
            _stop.Dispose();
        }
    }
}
