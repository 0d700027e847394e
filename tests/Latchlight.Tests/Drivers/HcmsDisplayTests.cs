using System.Device.Spi;
using System.Text;
using Latchlight.Chips;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;
using UnitsNet;

namespace Latchlight.Tests.Drivers;

public sealed class HcmsDisplayTests : IDisposable
{
    private readonly Bench _bench = new("HCMS-3916");
    private readonly Probe _probe;
    private readonly HcmsDisplay _display;

    public HcmsDisplayTests() => (_probe, _display) = (new(_bench), (HcmsDisplay)_bench.CreateDriver());

    private DotMatrixFace Face => (DotMatrixFace)_bench.Face;

    public void Dispose() => _display.Dispose();

    [Fact]
    public void Starts_with_dark_dots_and_wakes_afterwards()
    {
        _display.Show("HELLO");

        Assert.Equal([(0, "        "), (0x4F, "        "), (0x4F, "HELLO   ")], _bench.States.Select(state =>
            ((int)((DotMatrixFace)state.Face).Chips[0].Control0!.Value.Value, state.Face.Text)));
        Assert.Empty(_bench.Findings);
    }

    [Theory]
    [InlineData(3.3, 4e6)]
    [InlineData(5, 5e6)]
    public void Eight_characters_take_320_clocks_near_the_limit(double volts, double limit)
    {
        var bench = new Bench(new Panel("HCMS-3916"), new() { LogicSupply = ElectricPotential.FromVolts(volts) });
        var probe = new Probe(bench);
        using DisplayDriver display = bench.CreateDriver();
        display.Clear();
        probe.Clear();

        display.Show("12345678");

        Assert.Equal(320, probe.Rises("clk").Length);
        Assert.InRange(probe.Hertz("clk"), 0.9 * limit, limit);
        Assert.Empty(bench.Findings);
    }

    [Fact]
    public void The_same_content_is_sent_again_only_on_request()
    {
        _display.Show("SAME");
        _probe.Clear();
        _display.Show("SAME");
        _display.SetControl0(_display.Control0);
        Assert.Equal(0, _probe.Changes);

        _display.Refresh();
        Assert.NotEqual(0, _probe.Changes);
        Assert.Equal("SAME    ", Face.Text);
    }

    [Theory]
    [InlineData(false, 10)]
    [InlineData(true, 50)]
    public void Scrolling_sends_8_clocks_a_column(bool byColumn, int writes)
    {
        _display.Clear();
        _probe.Clear();

        _display.Scroll("0123456789", new() { ByColumn = byColumn }, TestContext.Current.CancellationToken);

        Assert.Equal((400, writes), (_probe.Rises("clk").Length, _probe.Rises("ce").Length));
        Assert.Equal("23456789", Face.Text);
        Assert.InRange(_bench.Model.Time.Seconds, 2.25, 2.5);
    }

    [Fact]
    public void Text_leaves_the_display_before_it_comes_round_again()
    {
        _display.Scroll("AB", new() { Loops = 2 }, TestContext.Current.CancellationToken);

        Assert.Equal(2, _bench.States.Count(state => state.Face.Text == "       A"));
        Assert.Contains("B       ", _bench.States.Select(state => state.Face.Text));
        Assert.Equal("AB      ", Face.Text);
    }

    [Theory]
    [InlineData(1, 0x7F)]
    [InlineData(0.44, 0x4D)]
    [InlineData(0.5, 0x5F)]
    [InlineData(0.0001, 0x61)]
    [InlineData(0, 0x40)]
    public void Brightness_takes_the_nearest_setting(double fraction, int word)
    {
        _display.Show("A");
        _display.SetBrightness(fraction);

        Assert.All(Face.Chips, chip => Assert.Equal(word, chip.Control0!.Value.Value));
    }

    [Fact]
    public void Sleep_blank_and_reset_all_keep_the_text()
    {
        _display.Show("KEPT");
        (Action Darken, Action Restore)[] ways =
        [
            (_display.Sleep, _display.Wake),
            (() => _display.SetBlanked(true), () => _display.SetBlanked(false)),
            (_display.Reset, () => _display.SetControl0(new(PeakCurrent.Percent50, pwm: 9))),
        ];
        foreach ((Action darken, Action restore) in ways)
        {
            darken();
            Assert.Equal("        ", Face.Text);
            restore();
            Assert.Equal("KEPT    ", Face.Text);
        }

        Assert.Equal(0x59, Face.Chips[0].Control0!.Value.Value);
    }

    [Fact]
    public void Columns_pixels_and_custom_glyphs_reach_the_dots()
    {
        _display.ShowColumns([0x7F, 0x40]);
        _display.SetPixel(39, 6, isLit: true);
        _display.SetPixel(0, 0, isLit: false);
        _display.Update();
        Assert.Equal([0x7E, 0x40, .. new byte[37], 0x40], Face.Columns());

        _display.Font = _display.Font.With(new Rune('♥'), Glyph.FromColumns([6, 15, 30, 15, 6]));
        _display.Show("♥", Alignment.Right);
        Assert.Equal([.. new byte[35], 6, 15, 30, 15, 6], Face.Columns());
    }

    [Fact]
    public void The_oscillator_setting_reaches_SEL_and_every_IC()
    {
        var bench = new Bench(new Panel("HCMS-3916"), new() { Pins = PinMap.Hcms(1, 2, 3, 4, sel: 5) });
        var probe = new Probe(bench);
        using var display = (HcmsDisplay)bench.CreateDriver();

        display.SetOscillator(isExternal: true, divideByEight: true);
        Assert.Equal([true, true], Enumerable.Range(0, 2).Select(((HcmsModel)bench.Model).IsPrescaled));
        display.SetOscillator(isExternal: false);
        Assert.Equal([false, false], Enumerable.Range(0, 2).Select(((HcmsModel)bench.Model).IsPrescaled));
        Assert.Single(probe.Rises("sel"));
    }

    [Theory]
    [InlineData(ControlMode.Serial, 512)]
    [InlineData(ControlMode.Simultaneous, 8)]
    public void A_chain_of_256_characters_is_dimmed_whole_in_either_mode(ControlMode mode, int clocks)
    {
        var bench = new Bench(new Panel("HCMS-3916", 32) { Lines = 4 });
        var probe = new Probe(bench);
        using var display = (HcmsDisplay)bench.CreateDriver();
        display.Show("top\n\n" + new string('x', 70));
        display.SetControlMode(mode);
        probe.Clear();

        display.SetBrightness(1);

        Assert.Equal(clocks, probe.Rises("clk").Length);
        Assert.All(((DotMatrixFace)bench.Face).Chips, chip => Assert.Equal(1, chip.Brightness));
        Assert.Equal(["top", "", new string('x', 64), "xxxxxx"], bench.Face.Text!.Split('\n').Select(line => line.TrimEnd()));
        Assert.Empty(bench.Findings);
    }

    [Fact]
    public void SPI_splits_a_long_chain_to_fit_the_buffer_and_slows_its_control_words()
    {
        var bench = new Bench("HCMS-3916", 128);
        SpiDevice Spi(int hertz) => bench.CreateSpi(new(0, 0) { ClockFrequency = hertz });
        PinMap pins = PinMap.Parse($"rs={bench.Pins.Lines["rs"]}");
        Assert.ThrowsAny<ArgumentException>(() => new HcmsDisplay(bench.Panel, Spi(4_000_000), pins, bench.CreateGpio()));
        using var display = new HcmsDisplay(
            bench.Panel, Spi(4_000_000), pins, bench.CreateGpio(), options: new() { ControlSpi = Spi(60_000) });

        display.Show("first");

        Assert.Equal("first", bench.Face.Text!.TrimEnd());
        Assert.DoesNotContain(bench.Findings, finding => finding.Severity == Severity.Error);
    }

    [Theory]
    [InlineData(SpiMode.Mode3, 1_000_000)]
    [InlineData(SpiMode.Mode0, 4_100_000)]
    public void An_SPI_device_that_the_chip_cannot_follow_is_refused(SpiMode mode, int hertz) =>
        Assert.ThrowsAny<ArgumentException>(() =>
            new HcmsDisplay(_bench.Panel, _bench.CreateSpi(new(0, 0) { Mode = mode, ClockFrequency = hertz }),
                PinMap.Parse("rs=3"), _bench.CreateGpio()));

    [Fact]
    public void A_mistake_throws_before_any_pin_moves()
    {
        Action[] mistakes =
        [
            () => _display.Show("123456789"), () => _display.Show("A\nB"), () => _display.Show("漢"),
            () => _display.Scroll("ok 漢"),
            () => _display.SetBrightness(1.01), () => _display.SetBrightness(double.NaN),
            () => _display.ShowColumns(new byte[41]),
            () => _display.SetPixel(40, 0, true), () => _display.SetOscillator(false, divideByEight: true),
        ];

        Assert.All(mistakes, mistake => Assert.ThrowsAny<ArgumentException>(mistake));
        Assert.Equal(0, _probe.Changes);
    }

    [Theory]
    [InlineData(false, "STAYS   ")]
    [InlineData(true, "        ")]
    public void The_picture_outlives_the_driver_unless_asked_not_to(bool clear, string text)
    {
        DisplayDriver display = _bench.CreateDriver(new() { ClearOnDispose = clear });
        display.Show("STAYS");
        display.Dispose();

        Assert.Equal(text, Face.Text);
        Assert.Throws<ObjectDisposedException>(display.Clear);
    }

    [Fact]
    public void Frames_from_several_threads_never_mix()
    {
        Parallel.For(
            0, 200, new() { MaxDegreeOfParallelism = 4 }, index => _display.Show(new string((char)('A' + (index % 26)), 8)));

        Assert.All(_bench.States, state => Assert.Single(state.Face.Text!.Distinct()));
        Assert.Empty(_bench.Findings);
    }

    [Fact]
    public void A_refresh_without_RESET_does_not_blink()
    {
        var bench = new Bench(new Panel("HCMS-3916"), new() { Pins = PinMap.Hcms(0, 1, 2, 3) });
        using DisplayDriver display = bench.CreateDriver();
        display.Show("STEADY");
        int states = bench.States.Count;

        display.Refresh();

        Assert.Equal(states, bench.States.Count);
    }

    [Fact]
    public void Raw_columns_and_scrolling_both_replace_the_whole_picture()
    {
        _display.Show("88888888");
        _display.ShowColumns([0x7F]);
        Assert.Equal([0x7F, .. new byte[39]], Face.Columns());

        _display.Show("88888888");
        _display.Scroll("A", cancellation: TestContext.Current.CancellationToken);
        Assert.Contains("       A", _bench.States.Select(state => state.Face.Text));
    }

    [Fact]
    public void Pushing_columns_takes_along_a_pixel_that_was_not_yet_shown()
    {
        _display.SetPixel(39, 0, isLit: true);
        _display.PushColumns([0x7F]);

        Assert.Equal([.. new byte[38], 1, 0x7F], Face.Columns());
    }

    [Fact]
    public void Pixels_reach_the_lower_line_and_no_further()
    {
        var bench = new Bench("HCMS-2921");
        using var display = (HcmsDisplay)bench.CreateDriver();

        display.SetPixel(2, 13, isLit: true);
        display.Update();

        Assert.Equal(Led.On, ((DotMatrixFace)bench.Face)[2, 13]);
        Assert.ThrowsAny<ArgumentException>(() => display.SetPixel(2, 14, isLit: true));
    }

    [Fact]
    public void A_number_that_does_not_fit_is_a_line_through_the_middle()
    {
        Assert.False(_display.ShowNumber(1e8));
        Assert.All(Face.Columns(), column => Assert.Equal(0x08, column));
    }

    [Fact]
    public void Dimming_does_not_wake()
    {
        _display.Sleep();
        _display.SetBrightness(1);

        Assert.All(Face.Chips, chip => Assert.Equal(0x3F, chip.Control0!.Value.Value));
    }

    [Fact]
    public void Mode_and_prescaler_keep_each_other_until_a_reset()
    {
        var model = (HcmsModel)_bench.Model;
        _display.SetControlMode(ControlMode.Simultaneous);
        _display.SetOscillator(isExternal: true, divideByEight: true);
        Assert.Equal((true, true), (model.IsSimultaneous(0), model.IsPrescaled(0)));

        _display.SetControlMode(ControlMode.Serial);
        Assert.Equal((false, true), (model.IsSimultaneous(0), model.IsPrescaled(0)));

        _display.SetControlMode(ControlMode.Simultaneous);
        _display.Reset();
        Assert.Equal((false, false), (model.IsSimultaneous(0), model.IsPrescaled(0)));
    }

    [Fact]
    public void Blanking_needs_its_pin()
    {
        using var display = new HcmsDisplay(_bench.Panel, PinMap.Hcms(0, 1, 2, 3), _bench.CreateGpio());

        Assert.Throws<UnsupportedException>(() => display.SetBlanked(true));
    }
}
