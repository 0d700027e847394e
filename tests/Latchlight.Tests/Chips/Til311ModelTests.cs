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
        PinScript wave = Pulse(
            Pulse(Latch(Digit(), 7).Wait(50_000_000), 30, period: 2_000_000, lit: 0.25), 30, period: 2_000_000, lit: 0.6);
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

        Assert.Equal([("7", 0.5), ("8", 0.5)],
            states[2..].Select(state => (state.Face.Text, Math.Round(((HexFace)state.Face).Brightness, 2))));
    }

    [Fact]
    public void Each_digit_of_a_bank_has_its_own_blanking_and_points()
    {
        PinScript.Outcome outcome = Bank().Set("strobe1", false).Set("strobe2", false, 100)
            .Set("blank2", true).Set("ldp2", false, 100).Run();

        Assert.Equal(("0 ", "0010"), (outcome.Model.Face.Text, ((HexFace)outcome.Model.Face).Points));
    }

    [Fact]
    public void Each_strobe_of_a_bank_is_timed_by_itself() => Assert.Equal(
        "strobe2", Assert.Single(Bank().Set("strobe2", false, 39).Set("strobe2", true, 100).Run().Model.Findings).Pin);

    [Fact]
    public void Blanking_is_no_fault_once_a_digit_was_lit_or_while_another_may_be()
    {
        Assert.Empty(Latch(Digit(), 3).Set("blank", true, 100).Run().Codes);
        Assert.Empty(Bank().Set("blank1", true, 100).Run().Codes);
    }

    [Fact]
    public void Points_that_are_not_wired_are_dark() => Assert.Equal(
        "00", ((HexFace)new PinScript("TIL311").Run(new() { Roles = ["a", "b", "c", "d", "strobe"] }).Model.Face).Points);

    [Fact]
    public void Unknown_data_or_a_gap_in_the_recording_leaves_the_latch_unknown()
    {
        PinScript wave = Latch(Digit(), 3);
        long from = wave.Now;

        Assert.Equal("\uFFFD", wave.Wait(100).RunUnknown(from, wave.Now).Model.Face.Text);
        Assert.Equal("\uFFFD", Latch(wave, 5).RunUnknown(from, wave.Now, "c").Model.Face.Text);
    }

    [Fact]
    public void A_short_first_pulse_does_not_make_a_brightness_of_blinking()
    {
        PinScript wave = Latch(Digit(), 7).Set("blank", true, 2_000_000).Set("blank", false, 11_000_000);

        Assert.Empty(Dimmed(Pulse(wave, 5, period: 22_000_000, lit: 0.5).Run()));
    }

    [Fact]
    public void Odd_cycles_that_stand_alone_are_jitter()
    {
        PinScript wave = Latch(Digit(), 7);
        for (int round = 0; round < 3; round++)
            Pulse(Pulse(wave, 5, period: 2_000_000, lit: 0.5), 1, period: 2_000_000, lit: 0.7);

        Assert.Equal([0.5], Dimmed(wave.Run()));
    }

    [Fact]
    public void Coarse_sampling_does_not_make_a_steady_duty_waver()
    {
        PinScript wave = Pulse(Digit().Set("strobe", false, 50_000_000), 60, period: 100_000, lit: 0.45);
        double[] dimmed = Dimmed(wave.Run(new() { SamplePeriod = PinTime.FromNanoseconds(9900) }));

        Assert.Equal(0.45, Assert.Single(dimmed), tolerance: 0.1);
    }

    private static double[] Dimmed(PinScript.Outcome outcome) =>
        [.. outcome.States.Select(state => ((HexFace)state.Face).Brightness).Where(brightness => brightness is > 0 and < 1)];

    private static PinScript Bank() => new("TIL311", 2, "strobe1", "strobe2", "ldp1", "ldp2", "rdp1", "rdp2");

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
        string.Concat(Enumerable.Range(0, 4)
            .Select(column => ((HexFace)face).Digits[0][column, row] switch { Led.On => '#', null => ' ', _ => '.' }))));
}
