using System.Device.Gpio;
using System.Device.Spi;
using System.Text;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Tests.Simulation;

public sealed class BenchTests
{
    private static readonly byte[] Ramp = [.. Enumerable.Range(1, 20).Select(value => (byte)value)];

    [Fact]
    public void Time_passes_only_with_writes_and_waits()
    {
        var bench = new Bench(new Panel("M5450"), new() { WriteTime = PinTime.FromNanoseconds(70) });
        var steps = new List<PinStep>();
        bench.PinsChanged += steps.Add;
        using GpioController gpio = bench.CreateGpio();
        gpio.OpenPin(bench.Pins.Lines["data"], PinMode.Output);

        bench.Advance(TimeSpan.FromMicroseconds(1));
        gpio.Write(bench.Pins.Lines["data"], PinValue.High);

        Assert.Equal([new(0, 0b100), new(1_070_000, 0b101)], steps);
        Assert.Equal(1070, bench.Clock.Nanoseconds);
    }

    [Fact]
    public void A_program_that_does_not_wait_is_too_fast()
    {
        var bench = new Bench("TIL311");
        using var gpio = new GpioController(bench.CreateGpioDriver());
        GpioPin strobe = gpio.OpenPin(bench.Pins.Lines["strobe1"], PinMode.Output);

        strobe.Write(PinValue.Low);
        strobe.Write(PinValue.High);

        Assert.Equal("strobe-short", bench.Findings[0].Code);
    }

    [Fact]
    public void A_line_that_leads_nowhere_keeps_its_level_and_moves_no_pin()
    {
        var bench = new Bench("M5450");
        var probe = new Probe(bench);
        using GpioController gpio = bench.CreateGpio();

        gpio.OpenPin(20, PinMode.Output, PinValue.High);

        Assert.Equal((PinValue.High, 0), (gpio.Read(20), probe.Changes));
    }

    [Fact]
    public void Timers_run_in_order_while_time_passes_and_until_they_are_disposed()
    {
        var bench = new Bench("M5450");
        var ticks = new List<long>();
        IDisposable Every(long period) => bench.Clock.StartTimer(period, () =>
        {
            ticks.Add(bench.Clock.Nanoseconds);
            return ticks[^1] + period;
        });

        using (Every(400))
        using (Every(300))
            bench.Advance(TimeSpan.FromMicroseconds(1));
        bench.Advance(TimeSpan.FromMicroseconds(1));

        Assert.Equal([300, 400, 600, 800, 900], ticks);
    }

    [Theory]
    [InlineData(SpiMode.Mode0, DataFlow.MsbFirst, 0x4D)]
    [InlineData(SpiMode.Mode0, DataFlow.LsbFirst, 0xB2)]
    [InlineData(SpiMode.Mode3, DataFlow.MsbFirst, 0x4D)]
    public void SPI_settings_reach_the_pins(SpiMode mode, DataFlow flow, byte sent)
    {
        var bench = new Bench("HCMS-3906");
        var probe = new Probe(bench);
        using GpioController gpio = bench.CreateGpio();
        using SpiDevice spi = bench.CreateSpi(new(0, 0) { Mode = mode, DataFlow = flow, ClockFrequency = 1_000_000 });
        gpio.OpenPin(bench.Pins.Lines["rs"], PinMode.Output, PinValue.High);

        spi.Write([sent]);

        // Mode 3 leaves the clock high, so nothing is latched.
        Assert.Equal(mode == SpiMode.Mode0 ? 0x4D : 0, ((DotMatrixFace)bench.Face).Chips[0].Control0!.Value.Value);
        Assert.Equal(1000, probe.Rises("clk")[^1] - probe.Rises("clk")[^2]);
    }

    [Fact]
    public void SPI_reads_back_what_leaves_DOUT()
    {
        using SpiDevice spi = new Bench("HCMS-3906").CreateSpi(new(0, 0) { ClockFrequency = 1_000_000 });
        byte[] received = new byte[20];

        spi.Write(Ramp);
        spi.Read(received);

        Assert.Equal(Ramp, received);
    }

    [Fact]
    public void SPI_has_no_select_to_move_on_an_M5451()
    {
        var bench = new Bench("M5451");
        UInt128 everHigh = 0;
        bench.PinsChanged += step => everHigh |= step.Levels;
        using SpiDevice spi = bench.CreateSpi(new(0, 0) { ClockFrequency = 500_000 });

        spi.Write([0xC0, 0, 0, 0, 0]);

        Assert.Equal(("1", (UInt128)0b11), (bench.Face.LitOutputs(), everHigh));
    }

    [Fact]
    public void What_would_fail_on_a_board_fails_on_the_bench()
    {
        using SpiDevice spi = new Bench("HCMS-3906").CreateSpi(new(0, 0));

        Assert.Throws<IOException>(() => spi.Write(new byte[4097]));
        Assert.Throws<UnsupportedException>(() => new Bench("TIL311").CreateSpi(new(0, 0)));
        Assert.Throws<SettingException>(() => new Bench(new Panel("M5451"), new() { Pins = PinMap.M5450(0, 1, 2) }));
    }

    [Fact]
    public void The_text_is_padded_and_time_passes_when_asked()
    {
        var bench = new Bench("TIL311", count: 4);
        using DisplayDriver display = bench.CreateDriver();
        display.Show("42");
        display.SetBrightness(0.25);

        bench.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal("42  ", bench.Face.Text);
        Assert.Equal(0.25, ((HexFace)bench.Face).Brightness, precision: 2);
    }

    [Fact]
    public void States_need_not_be_kept()
    {
        var bench = new Bench(new Panel("LTM-8522"), new() { KeepStates = false });
        using DisplayDriver display = bench.CreateDriver();

        display.Show("123");

        Assert.Equal(("123", 0), (bench.Face.Text, bench.States.Count));
    }

    [Fact]
    public void A_driver_with_options_of_its_own_still_takes_the_benchs_font()
    {
        DotFont font = DotFont.Default.With(new Rune('♥'), Glyph.FromColumns([6, 15, 30, 15, 6]));
        var bench = new Bench(new Panel("HCMS-3906"), new() { Font = font });
        using DisplayDriver display = bench.CreateDriver(new() { ClearOnDispose = true });

        display.Show("♥");

        Assert.Equal("♥   ", bench.Face.Text);
    }
}
