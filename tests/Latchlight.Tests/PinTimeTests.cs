namespace Latchlight.Tests;

public sealed class PinTimeTests
{
    [Theory]
    [InlineData(41_667, "41.667 ns", 42)]
    [InlineData(1_204_000_000, "1.204 ms", 1_204_000)]
    [InlineData(-2_500_000, "-2.5 µs", -2500)]
    [InlineData(604_800_000_000_000_000, "604800 s", 604_800_000_000_000)]
    public void Time_reads_in_the_unit_that_suits_it(long picoseconds, string text, long nanoseconds)
    {
        var time = new PinTime(picoseconds);

        Assert.Equal((text, nanoseconds), (time.ToString(), time.Nanoseconds));
    }

    [Fact]
    public void Times_add_subtract_and_compare()
    {
        PinTime setup = PinTime.FromNanoseconds(55), high = PinTime.FromNanoseconds(100), sameHigh = new(100_000);

        Assert.Equal((155, -45), ((setup + high).Nanoseconds, (setup - high).Nanoseconds));
        Assert.Equal([true, false, false, true], [setup < high, setup > high, setup >= high, setup <= high]);
        Assert.Equal([false, false, true, true], [sameHigh < high, sameHigh > high, sameHigh >= high, sameHigh <= high]);
        Assert.Equal([setup, high], new[] { high, setup }.Order());
    }

    [Fact]
    public void A_time_span_drops_what_is_under_a_tick() =>
        Assert.Equal(TimeSpan.FromMicroseconds(1), PinTime.FromNanoseconds(1099).ToTimeSpan());
}
