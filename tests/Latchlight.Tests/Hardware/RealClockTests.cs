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

    [Fact]
    public void A_wait_never_ends_early()
    {
        for (int wait = 0; wait < 2000; wait++)
        {
            long due = DriverClock.Real.Nanoseconds + wait;
            DriverClock.Real.WaitUntil(due);
            Assert.True(DriverClock.Real.Nanoseconds >= due);
        }
    }

    /// <summary>A counter that moves in steps, and takes up to twice this long to read.</summary>
    private static Func<long> Counter(double step, int readNanoseconds)
    {
        var random = new Random(1);
        double now = 0;
        return () => (long)(Math.Floor((now += readNanoseconds * (1 + random.NextDouble())) / step) * step);
    }
}
