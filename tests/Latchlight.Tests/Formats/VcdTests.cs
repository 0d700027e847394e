using Latchlight.Captures;
using static Latchlight.Tests.Formats.Samples;

namespace Latchlight.Tests.Formats;

public class VcdTests
{
    [Theory]
    [InlineData("$dumpvars 0! $end #5 1!")]
    [InlineData("#0 0! #5 1!")]
    [InlineData("0! #5 1!")]
    [InlineData("$dumpvars 0! $end $enddefinitions $end #5 1!")]
    [InlineData("$enddefinitions $end #0 b0b0 ! #5 b0b1 !")]
    public void The_habits_of_Migen_and_PyMTL_are_read(string body)
    {
        using Capture capture = Open($"$timescale 1 ns $end $var wire 1 ! CLK $end\n{body}\n");
        Assert.Equal(("0:0 5:1", 0), (capture.Steps(), capture.Notes.Count));
    }

    [Theory]
    [InlineData(" ", "\n")]
    [InlineData("\n", "\n")]
    [InlineData("\r\n", "\r\n")]
    [InlineData("  ", " \n\n")]
    public void Long_timestamps_with_any_number_of_changes_read_as_written(string space, string ending)
    {
        var dice = new Random(17);
        string[] codes = ["!", "#", "0", "!!"];
        string text = "$timescale 1 ns $end " + string.Concat(codes.Select((code, i) => $"$var wire 1 {code} w{i} $end "))
            + "$enddefinitions $end #0 0! 0# 00 0!!\n";
        List<string> expected = ["0:0000"];
        char[] levels = [.. "0000"];
        for (long time = 9_999_000; time < 1e15; time += 1 + dice.NextInt64(dice.Next(20) == 0 ? time : 500))
        {
            text += $"#{time}";
            foreach (int wire in Enumerable.Range(0, codes.Length).Where(_ => dice.Next(2) == 0))
                text += $"{space}{levels[wire] = "010101x"[dice.Next(7)]}{codes[wire]}";
            text += ending;
            if (!expected[^1].EndsWith(new string(levels), StringComparison.Ordinal))
                expected.Add($"{time}:{new string(levels)}");
        }

        using Capture capture = Open(text);
        Assert.Equal(string.Join(' ', expected), capture.Steps());
    }

    [Fact]
    public void A_written_name_cannot_end_its_declaration()
    {
        using var scratch = new Scratch();
        using (var writer = new VcdWriter(scratch.PathOf("a.vcd"), ["D0", "a $end\n"]))
        {
            writer.Add(new(0, 0b10));
            writer.Save();
        }

        using var capture = Capture.Open(scratch.PathOf("a.vcd"), cancellation: Token);
        Assert.Equal(("D0,a__end_", "0:01"), (capture.Names(), capture.Steps()));
    }

    [Fact]
    public void Stray_words_in_the_header_are_skipped_with_a_note()
    {
        using Capture capture = Open(TwoWires.Replace("$enddef", "\nWarning: 2 signals\n$enddef") + "#0 0! 1\"");
        Assert.Equal("0:01", capture.Steps());
        Assert.EndsWith("first 'Warning:' on line 2.", Assert.Single(capture.Notes));
    }

    [Theory]
    [InlineData("#0 0! 0\" #10 1! 0! 1\" #20 1! #20 0\" 1\"", "0:00 10:01 20:11")]
    [InlineData("0! #10 1\"", "0:0x 10:01")]
    [InlineData("#50 #60 1!", "50:xx 60:1x")]
    [InlineData("#0 $dumpvars U! Z\" #1 H! L\" #2 $dumpoff x! x\" $end #3 $dumpon 1! 1\" $end", "0:xx 1:10 2:xx 3:11")]
    [InlineData("#0.0 b0 ! B1 \" #3.0 1 !", "0:01 3:11")]
    [InlineData("#0 0! 0\" #5 0! #6 $comment 1! $end", "0:00")]
    [InlineData("", "0:xx")]
    public void Changes_of_one_time_make_one_step(string body, string steps)
    {
        using Capture capture = Open(TwoWires + body);
        Assert.Equal(steps, capture.Steps());
    }

    [Theory]
    [InlineData("3 ! d [2:0]", "b1", "d[0],d[1],d[2]", "100")]
    [InlineData("3 ! d[1:3]", "b1", "d[1],d[2],d[3]", "001")]
    [InlineData("3 ! d [-1:1]", "bx1", "d[-1],d[0],d[1]", "xx1")]
    [InlineData("2 ! PORTB", "b1110", "PORTB[0],PORTB[1]", "01")]
    [InlineData("2 ! mem[3] [5:4]", "b10", "mem[3][4],mem[3][5]", "01")]
    [InlineData("1 ! d [2]", "b1", "d[2]", "1")]
    [InlineData("1 ! \\a[1:0]", "b1", "\\a[1:0]", "1")]
    [InlineData("1 ! Channel 3", "bz", "Channel 3", "x")]
    public void Each_bit_of_a_vector_is_a_channel(string declaration, string value, string names, string levels)
    {
        using Capture capture = Open(
            $"$var real 1 r volts $end $var wire {declaration} $end $enddefinitions $end r3.3 r {value} !");
        Assert.Equal((names, $"0:{levels}"), (capture.Names(), capture.Steps()));
    }

    [Theory]
    [InlineData("1ns", 3_000_000)]
    [InlineData("\n 10\n us\n", 30_000_000_000)]
    [InlineData("6666ps", 19_998_000)]
    [InlineData("1 fs", 3)]
    [InlineData("0.5fs", 2)]
    [InlineData("1 s", 3_000_000_000_000_000)]
    public void Any_timescale_gives_exact_picoseconds(string timescale, long end)
    {
        using Capture capture = Open(TwoWires.Replace("1 ns", timescale) + "#3000");
        Assert.Equal((true, 0, end),
            (capture.HasRealTime, capture.SamplePeriod.Picoseconds, capture.CountEdges(Token).Span.End.Picoseconds));
    }

    [Theory]
    [InlineData("")]
    [InlineData("$version Icarus Verilog $end $timescale 1s $end")]
    public void Times_without_a_chosen_timescale_are_not_real_until_a_rate_is_given(string header)
    {
        string text = header + " $var reg 1 ! a $end $enddefinitions $end #0 0! #4 1!";
        using Capture plain = Open(text), given = Open(text, new() { SampleRateHertz = 8e6 });
        Assert.Equal((false, true, "0:0 500:1"), (plain.HasRealTime, given.HasRealTime, given.Steps()));
    }

    [Theory]
    [InlineData("$comment Acquisition with 4/8 channels at 10 MHz $end", null, 100_000)]
    [InlineData("$comment Acquisition with 4/8 channels at 24 MHz $end", null, 41_667)]
    [InlineData("META samplerate: 2000000", null, 500_000)]
    [InlineData("$comment An ATmega328P at 16 MHz $end", null, 0)]
    [InlineData("$comment Acquisition with 4/8 channels at 10 MHz $end", 1e6, 1_000_000)]
    public void Only_a_stated_or_given_rate_makes_edges_uncertain(string header, double? rate, long period)
    {
        using Capture capture = Open($"{header}\n{TwoWires}", new() { SampleRateHertz = rate });
        Assert.Equal(period, capture.SamplePeriod.Picoseconds);
    }

    [Theory]
    [InlineData("#20")]
    [InlineData("#20\r\n\r\n")]
    [InlineData("#")]
    [InlineData("0")]
    [InlineData("b10 ")]
    [InlineData("$comm")]
    public void A_file_cut_in_mid_token_reads_up_to_the_cut(string tail)
    {
        using Capture capture = Open(TwoWires + "#0 0! 0\"\n#1000 1!\n" + tail);
        Assert.Equal(("0:00 1000:10", true), (capture.Steps(out CaptureSpan span), span.IsCutOff));
    }

    [Fact]
    public void A_gzip_file_cut_anywhere_reads_up_to_the_cut()
    {
        byte[] whole = Gzip(Utf8(TwoWires + string.Concat(Enumerable.Range(0, 2000).Select(i => $"#{i * 37} {i % 2}!\n"))));
        using Capture original = Open(whole);
        string all = original.Steps();
        for (int length = whole.Length / 2; length < (whole.Length / 2) + 20; length++)
        {
            using Capture capture = Open(whole[..length]);
            Assert.StartsWith(capture.Steps(out CaptureSpan span), all);
            Assert.True(span.IsCutOff);
        }
    }

    [Theory]
    [InlineData("#20 0!", "time runs backwards, from #1000 to #20")]
    [InlineData("#99999999999999999999", "overflows")]
    [InlineData("#2305843009213694", "overflows")]
    [InlineData("#-5 0!", "'#-5' is not a time")]
    [InlineData("1? 0!", "code '?', which no $var declares")]
    [InlineData("\u00e9t\u00e9 0!", "'été' is neither")]
    public void Damage_is_reported_with_its_line_wherever_chunks_end(string damage, string cause)
    {
        for (int block = 1; block < 120; block += 7)
        {
            string message = Refusal($"{TwoWires}#0 0!\r\n#1000 1!\r\n{damage}\r\n#3000 1!\r\n", new() { BlockBytes = block });
            Assert.StartsWith("test, line 4: ", message);
            Assert.Contains(cause, message);
        }
    }

    [Theory]
    [InlineData("top.clk", 0)]
    [InlineData("uut.clk", 2)]
    [InlineData("TOP.UUT.CLK", 2)]
    [InlineData("ce", 1)]
    [InlineData("Port[1]", 5)]
    [InlineData("@3", 3)]
    public void A_channel_is_found_by_any_name_that_means_one_wire(string name, int index)
    {
        using Capture capture = OpenDesign();
        Assert.Equal(index, capture.FindChannel(name).Index);
    }

    [Theory]
    [InlineData("clk", "top.clk, top.uut.clk")]
    [InlineData("port", "Name one bit: 'port[0]', 'port[1]'")]
    [InlineData("\u001b[2J", @"no channel is named '\u001B[2J'. It has 'clk', 'ce'")]
    public void A_name_that_means_no_one_wire_lists_the_choices(string name, string advice)
    {
        using Capture capture = OpenDesign();
        Assert.Contains(advice, Assert.Throws<InputException>(() => capture.FindChannel(name)).Message);
    }

    [Fact]
    public void Pins_may_be_absent_repeated_or_high_up()
    {
        using Capture capture = Open(TwoWires + "#0 1! 0\" #5 1\" #9 x!");
        var pins = new Channel?[PinStep.MaxPins];
        pins[1] = pins[127] = capture.FindChannel("CLK");
        List<(PinStep, UInt128)> seen = [];

        capture.Read(pins, (steps, unknown) =>
        {
            seen.AddRange(steps.ToArray().Select(step => (step, unknown)));
            return true;
        }, Token);

        UInt128 both = (UInt128.One << 127) | 2;
        Assert.Equal([(new(0, both), 0), (new(9000, both), both)], seen);
    }

    [Fact]
    public void Steps_from_Icarus_Verilog_are_those_of_the_design()
    {
        using var scratch = new Scratch();
        scratch.Write("count.v", """
            `timescale 1ns / 100ps
            module count;
              reg [1:0] n;
              initial begin $dumpfile("count.vcd"); $dumpvars; #1 n = 0; repeat (3) #2.5 n = n + 1; end
            endmodule
            """);
        OutsideProgram.Run(scratch.Folder, "iverilog", "count.v");
        OutsideProgram.Run(scratch.Folder, "vvp", "a.out");

        using var capture = Capture.Open(scratch.PathOf("count.vcd"), cancellation: Token);
        Assert.Equal("0:xx 1:00 3.5:10 6:01 8.5:11", capture.Steps());
    }

    private static Capture OpenDesign() => Open("""
        $scope module top $end $var wire 1 a clk $end $var wire 1 b ce $end
        $scope module uut $end $var wire 1 c clk $end $var wire 1 b ce $end $var wire 2 d port $end
        $upscope $end $upscope $end $enddefinitions $end
        """);
}
