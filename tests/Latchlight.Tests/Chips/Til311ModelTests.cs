using Latchlight.Faces;

namespace Latchlight.Tests.Chips;

public sealed class Til311ModelTests
{
    [Fact]
    public void All_sixteen_glyphs_have_the_LEDs_of_figure_4()
    {
        int[] leds = [14, 7, 13, 12, 12, 14, 13, 10, 14, 13, 16, 17, 11, 16, 15, 12];
        string[] drawn = [.. Enumerable.Range(0, 16).Select(value => Drawing(Latch(Digit(), value).Run().Model.Face))];

        Assert.Equal(leds, drawn.Select(drawing => drawing.Count(led => led == '#')));
        Assert.Equal(16, drawn.Distinct().Count());
        Assert.Equal("###./.  #/.  #/.##./#  ./#  ./####", drawn[2]);
        Assert.Equal(".##./#  ./#  ./###./#  #/#  #/.##.", drawn[6]);
        Assert.Equal(".###/#  ./#  ./#.../#  ./#  ./.###", drawn[12]);
    }

    [Fact]
    public void The_latch_is_transparent_while_the_strobe_is_low() => Assert.Equal(
        ["\uFFFD", "0", "1", "9"],
        Digit().Set("strobe", false, 100).Set("a", true, 100).Set("d", true, 100).Set("strobe", true, 100).Set("b", true, 100)
            .Run().States.Select(state => state.Face.Text));

    [Fact]
    public void Data_that_changes_with_the_strobe_is_too_late()
    {
        PinScript.Outcome outcome = Digit().Set("strobe", false, 100).Set("strobe", true).Set("a", true, 100).Run();

        Assert.Equal("0", outcome.Model.Face.Text);
        Assert.Equal(["data-hold"], outcome.Codes);
    }

    [Fact]
    public void Blanking_keeps_the_latch_and_spares_the_points()
    {
        PinScript wave = Latch(Latch(Digit(), 3).Set("blank", true).Set("rdp", false), 0xC);
        var blanked = (HexFace)wave.Run().Model.Face;

        Assert.Equal((" ", "01", 0), (blanked.Text, blanked.Points, blanked.Brightness));
        Assert.Equal("C", wave.Set("blank", false).Run().Model.Face.Text);
    }

    [Fact]
    public void Blanking_left_high_is_reported() => Assert.Equal(["blanked"], Latch(Digit().Set("blank", true), 3).Run().Codes);

    [Fact]
    public void Pulsed_blanking_is_one_state_for_as_long_as_its_duty_holds()
    {
        PinScript wave = Pulse(Pulse(Latch(Digit(), 7).Wait(50_000_000), 30, period: 2_000_000, lit: 0.25), 30, period: 2_000_000, lit: 0.6);
        List<DisplayState> states = wave.Set("blank", true, 50_000_000).Run().States;

        Assert.Equal([1, 1, 0.25, 0.6, 0], states.Select(state => Math.Round(((HexFace)state.Face).Brightness, 3)));
        Assert.Equal([50, 110, 170], states[2..].Select(state => Math.Round(state.Time.Seconds * 1000)));
    }

    [Theory]
    [InlineData(20_000_000, 3)]
    [InlineData(25_000_000, 22)]
    public void Slower_than_50_Hz_is_blinking(long period, int states) =>
        Assert.Equal(states, Pulse(Latch(Digit(), 7), 10, period, lit: 0.5).Run().States.Count);

    [Fact]
    public void A_value_written_during_dimming_keeps_the_brightness()
    {
        List<DisplayState> states = Pulse(Latch(Pulse(Latch(Digit(), 7), 9, 2_000_000, 0.5), 8), 9, 2_000_000, 0.5).Run().States;

        Assert.Equal([("7", 0.5), ("8", 0.5)], states[2..].Select(state => (state.Face.Text, Math.Round(((HexFace)state.Face).Brightness, 2))));
    }

    private static PinScript Digit() => new("TIL311", 1, "strobe", "ldp", "rdp");

    private static PinScript Latch(PinScript wave, int value)
    {
        for (int bit = 0; bit < 4; bit++)
            wave.Set($"{"abcd"[bit]}", ((value >> bit) & 1) != 0);
        return wave.Wait(100).Set("strobe", false, 100).Set("strobe", true, 100);
    }

    private static PinScript Pulse(PinScript wave, int cycles, long period, double lit)
    {
        for (int cycle = 0; cycle < cycles; cycle++)
            wave.Set("blank", true, period - (long)(period * lit)).Set("blank", false, (long)(period * lit));
        return wave;
    }

    private static string Drawing(Face face) => string.Join("/", Enumerable.Range(0, 7).Select(row =>
        string.Concat(Enumerable.Range(0, 4).Select(column => ((HexFace)face).Digits[0][column, row] switch { Led.On => '#', null => ' ', _ => '.' }))));
}
