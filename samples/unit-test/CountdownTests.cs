using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Simulation;
using Xunit;

namespace DisplayTests;

// Your own code. It takes any IDisplay, so it also runs on a real one.
public sealed class Countdown(IDisplay display)
{
    public void Show(TimeSpan left) => display.Show(left > TimeSpan.Zero ? $"{left:m\\:ss}" : "DONE");
}

public sealed class CountdownTests
{
    [Fact]
    public void Shows_the_time_left_and_then_DONE()
    {
        var bench = new Bench("HCMS-3916");
        using DisplayDriver display = bench.CreateDriver();
        var countdown = new Countdown(display);

        countdown.Show(TimeSpan.FromSeconds(90));
        Assert.Equal("1:30    ", bench.Face.Text); // Padded with spaces to the display's 8 characters.

        bench.Advance(TimeSpan.FromSeconds(90)); // Returns at once: the bench's time is virtual.
        countdown.Show(TimeSpan.Zero);

        DisplayState last = bench.States[^1];
        Assert.Equal("DONE", last.Face.Text?.TrimEnd());
        Assert.InRange(last.Time.Nanoseconds / 1e9, 90, 90.1);
        Assert.Empty(bench.Findings); // No limit of the datasheet was broken.
    }
}
