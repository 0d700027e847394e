using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Tests.Drivers;

public sealed class M5450DisplayTests
{
    [Theory]
    [InlineData("TSM5055", "12:34", "7 8 9 11 12 13 16 17 19 21 23 24 26 27 31 32 33 34")]
    [InlineData("LTM-8522", "123", "2 3 9 10 12 13 15 17 18 19 20 23")]
    [InlineData("LTM-8529", "-1.2", "1 2 3 6 7 8 10 11 13")]
    [InlineData("LTM-8529", "+18", "1 2 3 4 5 7 8 9 10 11 12 13")]
    [InlineData("LTM-8530", "7.1.", "1 2 3 8 10 11 16")]
    public void Lights_the_outputs_of_the_datasheets_tables(string part, string text, string outputs) =>
        Assert.Equal(outputs, After(new(part), display => display.Show(text)).Face.LitOutputs());

    [Theory]
    [InlineData("TSM5055", "9:58", Alignment.Left, " 9:58")]
    [InlineData("TSM5055", "Hi", Alignment.Centre, " Hi ")]
    [InlineData("TSM5055", "1,5", Alignment.Right, "  1.5")]
    [InlineData("TSM5055", "..1", Alignment.Left, " . .1 ")]
    [InlineData("TSM5055", "Err", Alignment.Left, "Err ")]
    [InlineData("TSM5055", "BD°C", Alignment.Left, "bd°C")]
    [InlineData("LTM-8529", "7", Alignment.Left, "  7")]
    [InlineData("LTM-8529", "-2", Alignment.Right, "- 2")]
    [InlineData("LTM-8529", "-.5", Alignment.Left, "- .5")]
    public void Text_lands_where_it_can_be_shown(string part, string text, Alignment alignment, string shown) =>
        Assert.Equal(shown, After(new(part), display => display.Show(text, alignment)).Face.Text);

    [Theory]
    [InlineData("TSM5055", "12345", "scroll")]
    [InlineData("TSM5055", "WAIT", "'W' at position 1")]
    [InlineData("TSM5055", "1:234", "8.8.:8.8.")]
    [InlineData("LTM-8522", "1:2", "the LTM-8522 has no colon")]
    [InlineData("LTM-8529", "28", "+1.8.")]
    [InlineData("M5450", "1", "board")]
    public void Text_that_cannot_be_shown_moves_no_pin(string part, string text, string reason)
    {
        var bench = new Bench(part);
        var probe = new Probe(bench);
        using DisplayDriver display = bench.CreateDriver();

        Assert.Contains(reason, Assert.ThrowsAny<ArgumentException>(() => display.Show(text)).Message, StringComparison.Ordinal);
        Assert.Equal(0, probe.Changes);
    }

    [Fact]
    public void A_boards_name_is_quoted_in_a_refusal() => Assert.Contains(
        "the board 'Four digits' has no colon.", ToolRun.Of("show", "12:34", "--part", "M5450").Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("TSM5055", -2.5, 2, "-2.50", true)]
    [InlineData("TSM5055", 123.456, 3, "123.5", true)]
    [InlineData("TSM5055", 42, 0, "  42", true)]
    [InlineData("TSM5055", -0.001, 1, "  0.0", true)]
    [InlineData("TSM5055", -0.125, 3, "-.125", true)]
    [InlineData("TSM5055", 9999.6, 1, "----", false)]
    [InlineData("TSM5055", double.NaN, 0, "----", false)]
    [InlineData("TSM5055", 1e300, 0, "----", false)]
    [InlineData("LTM-8529", 0.5, 1, "  .5", true)]
    [InlineData("LTM-8529", -19, 0, "-19", true)]
    [InlineData("LTM-8529", 20, 0, "- -", false)]
    public void Numbers_lose_decimals_before_they_overflow(string part, double value, int decimals, string shown, bool fits) =>
        Assert.Equal(shown, After(new(part), display => Assert.Equal(fits, display.ShowNumber(value, decimals))).Face.Text);

    [Fact]
    public void A_frame_is_36_clocks_near_the_limit_and_is_not_sent_twice()
    {
        var bench = new Bench("TSM5055");
        var probe = new Probe(bench);
        using DisplayDriver display = bench.CreateDriver();
        display.Clear();
        probe.Clear();

        display.Show("1234");
        display.Show("1234");

        Assert.Equal(36, probe.Rises("clock").Length);
        Assert.InRange(probe.Hertz("clock"), 450e3, 500e3);
        Assert.Empty(bench.Findings);
    }

    [Fact]
    public void Spare_outputs_and_lamps_stay_while_the_text_changes()
    {
        Bench bench = After(new(new Panel(Sample("ltm-4-digits"))), display =>
        {
            display.SetLamp("alarm", true);
            display.SetOutput(33, true);
            display.Show("8888");
            display.SetOutput(33, false);
            display.Show("   1");
        });

        Assert.Equal("26 27 34", bench.Face.LitOutputs());
    }

    [Fact]
    public void Raw_segments_and_each_dot_of_the_colon_can_be_set() => Assert.Equal("9 20 34", After(new("TSM5055"), display =>
    {
        display.ShowSegments([Segments.A, Segments.E], first: 1);
        display.SetColon(upper: false, lower: true);
    }).Face.LitOutputs());

    [Fact]
    public void Raw_outputs_reach_bit_35() =>
        Assert.Equal("1 35", After(new("M5451"), display => display.ShowOutputs(1 | (1UL << 34))).Face.LitOutputs());

    [Theory]
    [InlineData("ltm-2-and-a-half-digits", "-1.99")]
    [InlineData("ltm-3-and-a-half-digits", "+1.234")]
    [InlineData("ltm-4-digits", "56.78")]
    [InlineData("m5450-duplex-8-digits", "3.1415926")]
    public void The_sample_boards_show_their_fullest_numbers(string board, string text)
    {
        var bench = new Bench(new Panel(Sample(board)));
        using DisplayDriver display = bench.CreateDriver();

        display.Show(text);
        bench.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal(text, bench.Face.Text);
        Assert.InRange(bench.States.Count, 2, 3);
        Assert.Empty(bench.Findings);
    }

    [Fact]
    public void Duplexing_lights_one_bank_at_a_time_and_ends_dark()
    {
        Bench duplexed = new(new Panel(Sample("m5450-duplex-8-digits"))), bare = new("M5450");
        using (DisplayDriver display = DisplayDriver.Create(duplexed.Panel, bare.Pins, bare.CreateGpio()))
        {
            display.Show("1      7");
            bare.Advance(TimeSpan.FromMilliseconds(10));
        }

        bare.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(["", "1 4 5", "2 27 28 29", "1 4 5", ""], bare.States.Select(state => state.Face.LitOutputs()));
    }

    [Theory]
    [InlineData(1, "123")]
    [InlineData(3, "123456789")]
    public void SPI_pads_each_frame_with_zeros(int count, string text)
    {
        var bench = new Bench("LTM-8522", count);
        var enables = new PinMap(bench.Pins.Lines.Where(pin => count > 1 && pin.Key.StartsWith('e')));
        using var display = new M5450Display(
            bench.Panel, bench.CreateSpi(new(0, 0) { ClockFrequency = 500_000 }), enables, bench.CreateGpio());

        display.Show(text);

        Assert.Equal(text, bench.Face.Text);
        Assert.Empty(bench.Findings);
    }

    [Fact]
    public void Scrolling_keeps_each_point_with_its_digit() => Assert.Equal(
        ["   ", "  3.", " 3.1", "3.14", "141"],
        After(new("LTM-8522"), display => display.Scroll("3.141")).States.Select(state => state.Face.Text));

    [Fact]
    public void Brightness_is_analogue() =>
        After(new("TSM5055"), display => Assert.Contains("analogue",
            Assert.Throws<UnsupportedException>(() => display.SetBrightness(0.5)).Message, StringComparison.Ordinal));

    [Fact]
    public void ENABLE_falls_100_ns_before_the_data_changes()
    {
        var bench = new Bench("TSM5055");
        var probe = new Probe(bench);
        After(bench, display => display.Clear());

        Assert.InRange(probe.Rises("data")[0] - probe.Falls("enable")[0], 100, 1000);
    }

    [Fact]
    public void A_refresh_repairs_what_another_program_sent()
    {
        var bench = new Bench("LTM-8522");
        using DisplayDriver display = bench.CreateDriver();
        display.Show("123");
        After(bench, other => other.Show("456"));

        display.Refresh();

        Assert.Equal("123", bench.Face.Text);
    }

    [Fact]
    public void Text_replaces_raw_outputs_in_the_digits_and_only_clearing_takes_the_others()
    {
        var bench = new Bench("LTM-8522");
        using var display = (M5450Display)bench.CreateDriver();

        display.ShowOutputs(1 | (1UL << 24));
        display.Show("1");
        Assert.Equal("2 3 25", bench.Face.LitOutputs());
        display.SetOutput(2, false);
        Assert.Equal("3 25", bench.Face.LitOutputs());
        display.Clear();
        Assert.Equal("", bench.Face.LitOutputs());
    }

    [Fact]
    public void Setting_the_colon_replaces_that_of_the_text() => Assert.Equal("33", After(new("TSM5055"), display =>
    {
        display.Show("  :  ");
        display.SetColon(upper: true, lower: false);
    }).Face.LitOutputs());

    [Fact]
    public void Scrolling_darkens_a_sign_that_it_cannot_use() => Assert.Equal("  7", After(new("LTM-8529"), display =>
    {
        display.Show("-18");
        display.Scroll("7");
    }).Face.Text);

    [Fact]
    public void An_output_module_or_digit_past_the_last_is_refused() => After(new("LTM-8522"), display =>
    {
        Action[] mistakes =
        [
            () => display.SetOutput(0, true), () => display.SetOutput(35, true), () => display.SetOutput(1, true, module: 1),
            () => display.ShowOutputs(1UL << 34),
        ];

        Assert.All(mistakes, mistake => Assert.ThrowsAny<ArgumentException>(mistake));
        Assert.Matches("do not fit", Assert.ThrowsAny<ArgumentException>(() => display.ShowSegments([0, 0], first: 2)).Message);
    });

    [Fact]
    public void A_banked_lamp_is_lit_in_its_own_turn_alone() =>
        Assert.Equal(["1", "2 3"], Turns(display => display.SetLamp("right", true)));

    [Fact]
    public void Raw_outputs_never_switch_on_two_banks_together() =>
        Assert.Equal(["1 3", "2 3"], Turns(display => display.ShowOutputs(0b111)));

    [Fact]
    public void A_banked_lamp_can_be_switched_off_however_it_was_lit()
    {
        Assert.Equal(["1 3", "2"], Turns(display => display.ShowOutputs(0b100), display => display.SetLamp("right", false)));
        Assert.Equal(["1", "2"], Turns(display => display.SetLamp("right", true), display => display.SetOutput(3, false)));
    }

    /// <summary>The outputs in the turn of each bank, on a board whose two lamps share output 3.</summary>
    private static string[] Turns(params Action<M5450Display>[] steps)
    {
        var bare = new Bench("M5450");
        var board = new Board("Lamps", bare.Panel.Part, [], [new("left", 3, Bank: 1), new("right", 3, Bank: 2)], banks: [1, 2]);
        using var display = new M5450Display(new(board), bare.Pins, bare.CreateGpio());
        Array.ForEach(steps, step => step(display));
        string first = bare.Face.LitOutputs();
        bare.Advance(TimeSpan.FromMilliseconds(5));
        return [first, bare.Face.LitOutputs()];
    }

    private static Board Sample(string name) => Board.Load(Repository.File($"samples/boards/{name}.toml"));

    private static Bench After(Bench bench, Action<M5450Display> use)
    {
        using var display = (M5450Display)bench.CreateDriver();
        use(display);
        return bench;
    }
}
