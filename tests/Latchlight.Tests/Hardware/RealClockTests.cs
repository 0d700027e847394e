using System.Diagnostics;
using Latchlight.Drivers;

namespace Latchlight.Tests.Hardware;

public sealed class RealClockTests
{
    [Theory]
    [InlineData(19.2e6, 10)]
    [InlineData(19.2e6, 150)]
    [InlineData(54e6, 45)]
    [InlineData(54e6, 400)]
    [InlineData(1e6, 30)]
    [InlineData(250, 2000)]
    public void A_coarse_counters_step_is_never_underestimated(double hertz, int readNanoseconds)
    {
        double step = 1e9 / hertz;
        Assert.InRange(RealClock.MeasureStep(Counter(step, readNanoseconds)), step, (2 * step) + 4);
    }

    [Fact]
    public void A_fine_counter_is_not_charged_for_being_slow_to_read() =>
        Assert.InRange(RealClock.MeasureStep(Counter(step: 0.4, readNanoseconds: 40)), 1, 5);

    /// <summary>The waits are timed by a reading of the test's own, so a clock that runs fast cannot vouch for itself.</summary>
    [Theory]
    [InlineData(55, false)]
    [InlineData(950, false)]
    [InlineData(40_000, false)]
    [InlineData(1_500_000, true)]
    public void A_wait_never_ends_early(long nanoseconds, bool sleeps)
    {
        DriverClock clock = DriverClock.Real;
        double shortest = Enumerable.Range(0, sleeps ? 10 : 500).Min(_ =>
        {
            long start = Stopwatch.GetTimestamp();
            if (sleeps)
                clock.SleepUntil(clock.Nanoseconds + nanoseconds, CancellationToken.None);
            else
                clock.WaitUntil(clock.Nanoseconds + nanoseconds);
            return (Stopwatch.GetTimestamp() - start) * 1e9 / Stopwatch.Frequency;
        });

        Assert.InRange(shortest, nanoseconds, double.MaxValue);
    }

    [Theory]
    [InlineData(1, 4, 4)]
    [InlineData(16, 4, 0)]
    [InlineData(16, 15, 0)]
    [InlineData(16, 250, 235)]
    public void A_scheduler_with_coarse_steps_is_not_trusted_with_the_end_of_a_sleep(int step, int wait, int sleep) =>
        Assert.Equal(sleep, new RealClock(step).SafeSleepMilliseconds(wait * 1_000_000L));

    /// <summary>A counter that moves in steps, and takes up to twice this long to read.</summary>
    private static Func<long> Counter(double step, int readNanoseconds)
    {
        var random = new Random(1);
        double now = 0;
        return () => (long)(Math.Floor((now += readNanoseconds * (1 + random.NextDouble())) / step) * step);
    }
}
