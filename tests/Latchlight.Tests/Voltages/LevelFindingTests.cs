using Latchlight.Captures;
using static Latchlight.Tests.Formats.Samples;
using static Latchlight.Tests.Voltages.ScopeTraffic;

namespace Latchlight.Tests.Voltages;

/// <summary>A channel's two levels come from its samples, and nothing but a change of level makes an edge.</summary>
public class LevelFindingTests
{
    private static readonly Dictionary<string, ProbedWire> Wires = new()
    {
        ["exact"] = new() { NoiseVolts = 0, StepVolts = 0 },
        ["noisy"] = new() { NoiseVolts = 0.4 },
        ["ringing"] = new() { Ringing = 0.7 },
        ["slow and noisy"] = new() { RiseNanoseconds = 1000, NoiseVolts = 0.15 },
        ["1.8 V"] = new() { HighVolts = 1.8 },
        ["12 V, coarse"] = new() { HighVolts = 12, NoiseVolts = 0.3, StepVolts = 0.8 },
        ["raised"] = new() { LowVolts = 1.5 },
        ["weak"] = new() { HighVolts = 1.1 },
        ["AC-coupled"] = new() { LowVolts = -2.5, HighVolts = 2.5 },
        ["a tenth"] = new() { HighVolts = 3.3, Gain = 0.1, NoiseVolts = 0.15, Ringing = 0.3 },
        ["ten times"] = new() { Gain = 10 },
    };

    public static TheoryData<string> Kinds => [.. Wires.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Only_changes_of_level_are_edges(string kind)
    {
        ProbedWire wire = Wires[kind];
        using Capture capture = Open(M5450(wire).Save());
        VoltageTrace clock = capture.VoltagesOf(capture.Channels[0])!;
        double tolerance = 0.06 * wire.Gain * (wire.HighVolts - wire.LowVolts);

        Assert.Equal([72, EdgesIn(M5450Data)], capture.CountEdges(Token).Edges);
        Assert.Equal(wire.Gain * wire.LowVolts, clock.LowVolts!.Value, tolerance);
        Assert.Equal(wire.Gain * wire.HighVolts, clock.HighVolts!.Value, tolerance);
    }

    [Fact]
    public void An_idle_channel_has_no_edges_whatever_its_noise()
    {
        var dice = new Random(5450);
        for (int trial = 0; trial < 60; trial++)
        {
            char level = "01"[trial % 2];
            var wire = new ProbedWire
            {
                LowVolts = (dice.NextDouble() - 0.5) * 0.4,
                HighVolts = 3 + (dice.NextDouble() * 9),
                NoiseVolts = dice.NextDouble() * 0.25,
                StepVolts = new[] { 0, 0.04, 0.2, 0.4, 0.8 }[trial % 5],
            };
            using Capture capture = Open(ScopeScreen.Of(1000, 100, (new(level, 50), wire)).Save());
            Assert.Equal((wire, $"-10000:{level}"), (wire, capture.Steps()));
        }
    }

    [Theory]
    [InlineData(0, 0.4)]
    [InlineData(0, 1.8)]
    [InlineData(5, 1.8)]
    public void Crosstalk_on_an_idle_channel_makes_no_edges(double restVolts, double spikeVolts)
    {
        // A neighbour's rising and falling edges each leave a spike that dies away.
        double[] volts = [.. Enumerable.Range(0, 2000)
            .Select(i => restVolts + (spikeVolts * (i / 40 % 2 * 2 - 1) * Math.Exp(-(i % 40) / 2.0)))];
        using Capture capture = Open(new ScopeScreen(50, volts).Save());
        Assert.Equal(restVolts == 0 ? "-10000:0" : "-10000:1", capture.Steps());
    }

    [Fact]
    public void One_short_pulse_in_a_long_noisy_record_is_found()
    {
        using Capture capture =
            Open(ScopeScreen.Of(300, 100, (new string('1', 20_000) + "01", new() { NoiseVolts = 0.2 })).Save());
        Assert.Equal([2], capture.CountEdges(Token).Edges);
    }

    [Fact]
    public void One_pulse_is_found_amid_strong_crosstalk()
    {
        double[] volts = [.. Enumerable.Range(0, 20_000).Select(i => (i % 8) switch { 0 => 2.0, 4 => -2, _ => 0 })];
        volts.AsSpan(9001, 3).Fill(5);
        using Capture capture = Open(new ScopeScreen(50, volts).Save());
        Assert.Equal([2], capture.CountEdges(Token).Edges);
    }

    [Fact]
    public void A_stray_spike_does_not_move_the_threshold()
    {
        double[] volts = new ProbedWire { HighVolts = 3.3 }.Sample(M5450Clock, 1000, 100, new(1));
        volts[Array.FindIndex(volts, value => value > 3)] = 20;
        using Capture capture = Open(new ScopeScreen(100, volts).Save());
        Assert.Equal([72], capture.CountEdges(Token).Edges);
    }

    [Fact]
    public void An_idle_channel_is_high_at_a_tenth_where_the_others_read_a_tenth()
    {
        var wire = new ProbedWire { Gain = 0.1 };
        using Capture capture = Open(ScopeScreen.Of(1000, 100, ("0011", wire), ("1111", wire), ("0000", wire)).Save());
        Assert.Matches("^-10000:010 -79[0-9.]+:110$", capture.Steps());
        Assert.Contains("10× probe", capture.Notes[0]);
    }

    [Theory]
    [InlineData(null, "0:0 1500:1", "a threshold of 2 V.")]
    [InlineData(1.0, "0:0 1250:1", "the given threshold of 1 V.")]
    [InlineData(3.8, "0:0 1950:1", "the given threshold of 3.8 V.")]
    [InlineData(4.5, "0:0", "so its edges are missed.")]
    public void The_threshold_is_said_and_can_be_given(double? threshold, string steps, string note)
    {
        using Capture capture = Open("Time (us),A (V)\n0,0\n1,0\n2,4\n3,4\n", new() { ThresholdVolts = threshold });
        Assert.Equal(steps, capture.Steps());
        Assert.EndsWith(note, Assert.Single(capture.Notes));
    }

    [Fact]
    public void A_given_threshold_finds_a_swing_that_is_too_small_to_be_found_unaided()
    {
        string text = M5450(new() { Gain = 0.02 }).Save();
        using Capture plain = Open(text), given = Open(text, new() { ThresholdVolts = 0.05 });
        Assert.Equal((0, 72), (plain.CountEdges(Token).Edges[0], given.CountEdges(Token).Edges[0]));
        Assert.DoesNotContain("rests", given.Notes[0]);
    }

    [Theory]
    [InlineData("∞")]
    [InlineData("Infinity")]
    [InlineData("9.9E+37")]
    public void Samples_off_the_screen_are_high(string mark)
    {
        using Capture capture = Open($"Time,A\n(us),(V)\n\n0,0\n1,0\n2,{mark}\n3,{mark}\n4,{mark}\n5,0\n");
        Assert.Equal("0:0 1500:1 4500:0", capture.Steps());
        Assert.Contains("off the screen", capture.Notes[^1]);
    }

    [Theory]
    [InlineData(3.3)]
    [InlineData(5)]
    [InlineData(12)]
    public void Samples_below_the_screen_are_low(double highVolts)
    {
        double[] volts = [.. M5450Clock.SelectMany(level => Enumerable.Repeat(level == '1' ? highVolts : -9.9e37, 4))];
        using Capture capture = Open(new ScopeScreen(250, volts).Save());
        Assert.Equal([72], capture.CountEdges(Token).Edges);
    }

    [Fact]
    public void A_drawing_joins_the_samples_and_ends_with_the_record()
    {
        using Capture capture = Open("Time (us),A (V)\n0,0\n1,0\n2,4\n3,4\n");
        var slices = new VoltageRange[6];
        capture.VoltagesOf(capture.Channels[0])!.Summarise(PinTime.FromNanoseconds(1000), PinTime.FromNanoseconds(4000), slices);
        Assert.Equal([new(0, 2), new(2, 4), new(4, 4), new(4, 4), new(4, 4), new(float.NaN, float.NaN)], slices);
    }

    [Fact]
    public void A_drawing_of_a_long_record_keeps_a_spike_of_one_sample()
    {
        double[] volts = new double[100_000];
        volts[61_234] = 3;
        using Capture capture = Open(new ScopeScreen(10, volts).Save());
        var slices = new VoltageRange[5];
        capture.VoltagesOf(capture.Channels[0])!
            .Summarise(PinTime.FromNanoseconds(-10_000), PinTime.FromNanoseconds(990_000), slices);
        Assert.Equal([0, 0, 0, 3, 0], slices.Select(slice => slice.MaxVolts));
    }
}
