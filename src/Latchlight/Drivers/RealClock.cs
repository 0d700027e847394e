using System.Diagnostics;

namespace Latchlight.Drivers;

/// <summary>Real time, from the machine's monotonic counter.</summary>
internal sealed class RealClock : DriverClock
{
    private const long NanosecondsPerMillisecond = 1_000_000;

    private readonly long _origin = Stopwatch.GetTimestamp();
    private readonly double _nanosecondsPerTick = 1e9 / Stopwatch.Frequency;
    private long _step;

    public override long Nanoseconds => (long)((Stopwatch.GetTimestamp() - _origin) * _nanosecondsPerTick);

    /// <summary>
    /// At least the size of a counter's steps, in nanoseconds. Linux calls every counter 1 GHz, but a Pi's moves by 52 or 19 ns
    /// at a time, which shows as gaps between the differences that its readings can have.
    /// </summary>
    public static long MeasureStep(Func<long> read)
    {
        const int MostSamples = 1024, LeastSamples = 4, LongestPause = 64, DifferencesJudged = 8, Rounding = 2;
        var differences = new SortedSet<long>();
        long end = read() + (2 * NanosecondsPerMillisecond), after = 0;
        for (int sample = 0; sample < LeastSamples || (sample < MostSamples && after < end); sample++)
        {
            long before = read();
            for (int pause = sample % LongestPause; pause > 0; pause--)
                Volatile.Read(ref end);
            while ((after = read()) == before)
            {
            }

            differences.Add(after - before);
        }

        long[] least = [.. differences.Take(DifferencesJudged)];
        long widestGap = least.Length < DifferencesJudged ? least[0] : least.Zip(least[1..], (one, next) => next - one).Max();
        return Math.Min(least[0], widestGap) + Rounding;
    }

    public override void WaitUntil(long nanoseconds)
    {
        if (_step == 0)
            _step = MeasureStep(() => Nanoseconds);

        // The reading that the wait counts from may have been a whole step old.
        long due = _origin + (long)Math.Ceiling((nanoseconds + _step) / _nanosecondsPerTick);
        while (Stopwatch.GetTimestamp() < due)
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
