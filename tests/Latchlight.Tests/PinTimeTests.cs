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
}
