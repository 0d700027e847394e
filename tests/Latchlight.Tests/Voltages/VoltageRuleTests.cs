using Latchlight.Captures;
using Latchlight.Parts;
using UnitsNet;
using static Latchlight.Tests.Formats.Samples;
using static Latchlight.Tests.Voltages.ScopeTraffic;

namespace Latchlight.Tests.Voltages;

/// <summary>
/// The limits here are those of the datasheets' input levels, and National's 300 ns for the M5450's clock edges.
/// </summary>
public class VoltageRuleTests
{
    [Theory]
    [InlineData("HCMS-3916", 3.3, 0, 3.3, "")]
    [InlineData("HCMS-3916", 3.3, 0, 5, "level-too-high")]
    [InlineData("HCMS-3916", null, 0, 5, "")]
    [InlineData("HCMS-3916", null, 0, 6.2, "level-too-high")]
    [InlineData("HCMS-3916", null, 0, 1.8, "level-too-low")]
    [InlineData("HCMS-3916", 5.0, 0.7, 5, "level-too-high")]
    [InlineData("M5450", 5.0, 0.7, 3.3, "")]
    [InlineData("M5450", 5.0, 0, 5.2, "")]
    [InlineData("M5450", 5.0, 0, 12, "level-too-high")]
    [InlineData("M5450", 12.0, 0, 5, "level-too-low")]
    [InlineData("M5450", 12.0, 0, 12, "")]
    [InlineData("M5450", null, 0, 3.3, "")]
    [InlineData("M5450", null, 0, 12, "")]
    [InlineData("M5450", null, 1.3, 5, "level-too-high")]
    [InlineData("M5450", null, -2.5, 2.5, "level-too-low")]
    [InlineData("TSM5055", 9.0, 0, 3.3, "")]
    [InlineData("TIL311", null, 0, 2.1, "")]
    [InlineData("TIL311", null, 0, 1.8, "level-too-low")]
    [InlineData("TIL311", 5.0, 0, 6, "level-too-high")]
    public void Settled_levels_are_judged_and_overshoot_is_not(
        string part, double? supply, double low, double high, string codes) =>
        Assert.Equal(codes, Codes(Judge(part, new() { LowVolts = low, HighVolts = high, Ringing = 0.4 }, supply)));

    [Theory]
    [InlineData(0.2, -0.6)]
    [InlineData(0.4, -0.6)]
    [InlineData(0.2, -0.8)]
    [InlineData(0.2, 0.5)]
    public void Ringing_in_short_pulses_is_neither_a_wrong_level_nor_a_slow_edge(double overshoot, double decay)
    {
        for (int high = 1; high <= 8; high++)
        {
            foreach (int low in (int[])[1, 2, 3, 4, 7, 30])
            {
                ScopeScreen screen = Ringing(5, high, low, overshoot, decay);
                Assert.Equal((high, low, ""), (high, low, Codes(JudgeScreen("M5450", screen, supply: 5))));
            }
        }
    }

    [Theory]
    [InlineData("M5450", 5, 12, 1, 0.2)]
    [InlineData("M5450", 5, 12, 3, 0.2)]
    [InlineData("M5450", 5, 6, 2, 0)]
    [InlineData("M5450", 5, 6, 20, 0.2)]
    [InlineData("HCMS-3916", 3.3, 5, 2, 0)]
    [InlineData("HCMS-3916", 3.3, 5, 4, 0.2)]
    public void A_level_that_overshoot_cannot_explain_is_too_high(
        string part, double supply, double high, int samples, double overshoot) =>
        Assert.Equal("level-too-high", Codes(JudgeScreen(part, Ringing(high, samples, 30, overshoot, -0.6), supply)));

    [Theory]
    [InlineData(1, 0.2, true)]
    [InlineData(3, 0.2, true)]
    [InlineData(3, 0, false)]
    [InlineData(10, 0.2, false)]
    public void Pulses_that_are_too_short_to_settle_get_a_note(int samples, double overshoot, bool isNoted)
    {
        using Capture capture = Open(Ringing(5, samples, 30, overshoot, -0.6).Save());
        Assert.Equal(isNoted, capture.Notes.Any(note => note.Contains("may include overshoot")));
    }

    [Theory]
    [InlineData("LTM-8522", 5, 12, "outside its operating range. Its absolute maximum is 15 V.", "damage")]
    [InlineData("M5450", 12, 14, "outside its operating range. Its absolute maximum is 15 V.", "damage")]
    [InlineData("LTM-8522", 5, 16, "can damage", "operating range")]
    [InlineData("TSM5055", 5, 13, "can damage", "operating range")]
    [InlineData("HCMS-3916", 3.3, 5, "can damage", "operating range")]
    [InlineData("TIL311", 5, 6, "can damage", "operating range")]
    public void Only_a_level_above_the_absolute_maximum_is_said_to_do_damage(
        string part, double supply, double high, string said, string unsaid)
    {
        string message = Assert.Single(Judge(part, new() { HighVolts = high }, supply)).Message;
        Assert.Contains(said, message);
        Assert.DoesNotContain(unsaid, message);
    }

    [Theory]
    [InlineData(0.1, "level-too-low", "10× probe is not set to 1×")]
    [InlineData(10, "level-too-high", "1× probe is not set to 10×")]
    public void A_level_that_is_out_by_ten_suggests_the_probe(double gain, string code, string advice)
    {
        Finding finding = Assert.Single(Judge("LTM-8522", new() { Gain = gain }));
        Assert.Equal((code, Severity.Error, "clock"), (finding.Code, finding.Severity, finding.Pin));
        Assert.Contains(advice, finding.Message);
    }

    [Fact]
    public void A_message_gives_the_level_and_the_limit_and_blames_no_probe_without_cause() => Assert.Equal(
        "CLOCK is high at 5 V; the M5450 needs 10 V or more to read a 1 with a logic supply of 12 V. "
        + "Check that the pin is an output and that nothing loads the line, or use a level shifter.",
        Assert.Single(Judge("M5450", new(), supply: 12)).Message);

    [Theory]
    [InlineData("M5450", 280, 10, "")]
    [InlineData("M5450", 400, 10, "edge-slow")]
    [InlineData("M5450", 1000, 50, "edge-slow")]
    [InlineData("M5450", 2500, 50, "edge-slow")]
    [InlineData("M5450", 900, 330, "edge-slow")]
    [InlineData("M5450", 10, 700, "")]
    [InlineData("M5450", 280, 290, "")]
    [InlineData("HCMS-3916", 400, 10, "")]
    public void A_clock_edge_is_slow_only_where_the_sampling_cannot_excuse_it(
        string part, double riseNanoseconds, double sampleNanoseconds, string codes) =>
        Assert.Equal(codes, Codes(Judge(part, new() { RiseNanoseconds = riseNanoseconds }, null, sampleNanoseconds)));

    [Theory]
    [InlineData("M5450", 5, '0', 0.65, 5, "")]
    [InlineData("M5450", 5, '0', 1.2, 5, "level-too-high")]
    [InlineData("M5450", 5, '1', 0, 3.3, "level-unknown")]
    [InlineData("HCMS-3916", 3.3, '1', 0, 2.6, "")]
    [InlineData("HCMS-3916", 3.3, '1', 0, 2.1, "level-too-low")]
    public void The_pulses_are_judged_where_a_long_idle_has_a_better_level(
        string part, double supply, char idle, double low, double high, string codes)
    {
        var dice = new Random(1);
        double[] resting = new ProbedWire { HighVolts = supply }.Sample(new(idle, 400), 1000, 50, dice);
        double[] pulses = new ProbedWire { LowVolts = low, HighVolts = high }.Sample(M5450Clock, 1000, 50, dice);
        Assert.Equal(codes, Codes(JudgeScreen(part, new ScopeScreen(50, [[.. resting, .. pulses, .. resting]]), supply)));
    }

    /// <summary>The M5450 reads 0.8 V or less as a 0, and 2.2 V or more as a 1. The record's threshold is 2.5 V.</summary>
    [Theory]
    [InlineData(0, 4.5, "")]
    [InlineData(0, 3, "level-unknown")]
    [InlineData(0, 1.9, "level-too-low")]
    [InlineData(2.8, 5, "level-too-high")]
    public void One_weak_write_among_sound_ones_is_reported(double low, double high, string codes)
    {
        var dice = new Random(1);
        double[] sound = new ProbedWire { Ringing = 0.3 }.Sample(M5450Clock, 1000, 50, dice);
        double[] weak = new ProbedWire { LowVolts = low, HighVolts = high }.Sample(M5450Clock, 1000, 50, dice);
        Assert.Equal(codes, Codes(JudgeScreen("M5450", new ScopeScreen(50, [[.. sound, .. sound, .. sound, .. weak]]), 5)));
    }

    [Theory]
    [InlineData(3.3, null, 2, true)]
    [InlineData(3.3, 1.65, 72, false)]
    [InlineData(5, null, 72, false)]
    public void Pulses_that_are_too_weak_to_read_get_a_note(double high, double? threshold, int edges, bool isNoted)
    {
        var dice = new Random(1);
        double[] resting = new ProbedWire().Sample(new('1', 400), 1000, 50, dice);
        double[] pulses = new ProbedWire { HighVolts = high }.Sample(M5450Clock, 1000, 50, dice);
        string text = new ScopeScreen(50, [[.. resting, .. pulses, .. resting]]).Save();
        using Capture capture = Open(text, new() { ThresholdVolts = threshold });
        Assert.InRange(capture.CountEdges(Token).Edges[0], edges, edges + 2);
        Assert.Equal(isNoted, capture.Notes.Any(note => note.Contains("not read as edges")));
    }

    [Fact]
    public void A_noisy_and_ringing_frame_decodes_without_options_or_findings()
    {
        ToolRun run = Decode(M5450(new() { Ringing = 0.4, NoiseVolts = 0.15 }), "PicoScope, German");
        Assert.Equal(M5450Bits[..34], run.States[^1].GetProperty("outputs").GetString());
        Assert.Empty(run.Codes);
        Assert.Contains("threshold of 2.", run.Error);
    }

    [Theory]
    [InlineData(500, false)]
    [InlineData(470, true)]
    public void Noise_does_not_make_a_clock_at_its_limit_too_fast(double slotNanoseconds, bool isTooFast)
    {
        var wire = new ProbedWire { RiseNanoseconds = 200, NoiseVolts = 0.1 };
        ToolRun run = Decode(ScopeScreen.Of(slotNanoseconds, 2, (M5450Clock, wire), (M5450Data, wire)), "Rigol",
            "--part", "M5450", "--pins", "clock=CH1,data=CH2");
        Assert.Equal((isTooFast, isTooFast ? 1 : 0), (run.Codes.Contains("clock-too-fast"), run.Status));
    }

    [Theory]
    [InlineData("5V", 0)]
    [InlineData("12V", 1)]
    public void Decoding_judges_the_voltages_at_the_given_supply(string supply, int status)
    {
        ToolRun run = Decode(M5450(new()), "Siglent", "--part", "M5450", "--vdd", supply);
        Assert.Equal((status, 2 * status), (run.Status, run.Codes.Count(code => code == "level-too-low")));
    }

    [Fact]
    public void Four_channels_decode_an_HCMS()
    {
        byte[] columns = [.. Enumerable.Range(0, 20).Select(i => (byte)(i * 37 % 128))];
        ToolRun run = Decode(Hcms(new() { HighVolts = 3.3, Ringing = 0.3 }, columns), "Keysight",
            "--part", "HCMS-3906", "--pins", "din=1,clk=2,ce=3,rs=4", "--vdd", "3.3V", "--power-up");

        Assert.Empty(run.Codes);
        Assert.Equal(
            Enumerable.Range(0, 7).Select(row => string.Concat(columns.Select(column => ".#"[(column >> row) & 1]))),
            run.States[^1].GetProperty("rows").EnumerateArray().Select(row => row.GetString()));
    }

    /// <summary>A clock with instant edges at 1 MS/s. Each sample's overshoot is that of the last times the decay.</summary>
    private static ScopeScreen Ringing(double volts, int highSamples, int lowSamples, double overshoot, double decay)
    {
        IEnumerable<double> Level(double level, double step, int samples) =>
            Enumerable.Range(0, samples).Select(age => level + (step * overshoot * Math.Pow(decay, age)));
        var dice = new Random(1);
        double[] period = [.. Level(0, -volts, lowSamples), .. Level(volts, volts, highSamples)];
        return new(1000, [.. Enumerable.Repeat(period, 36).SelectMany(each => each).Select(v => v + (dice.Next(-1, 2) * 0.04))]);
    }

    private static string Codes(IEnumerable<Finding> findings) => string.Join(' ', findings.Select(finding => finding.Code));

    private static ToolRun Decode(ScopeScreen screen, string layout, params string[] options) =>
        ToolRun.Of(new MemoryStream(Utf8(screen.Save(layout))), ["decode", "-", "--json", .. options]);

    /// <summary>Judges a clock signal on a part's clock or strobe.</summary>
    private static IReadOnlyList<Finding> Judge(
        string part, ProbedWire wire, double? supply = null, double sampleNanoseconds = 50) =>
        JudgeScreen(part, M5450(wire, sampleNanoseconds: sampleNanoseconds).Only(0), supply);

    private static IReadOnlyList<Finding> JudgeScreen(string part, ScopeScreen screen, double? supply)
    {
        var panel = new Panel(part);
        using Capture capture = Open(screen.Save());
        string role = panel.Pins.First(pin => pin.Kind is PinKind.Clock or PinKind.Strobe).Role;
        return capture.JudgeVoltages(panel, new Dictionary<string, Channel> { [role] = capture.Channels[0] },
            supply is { } volts ? ElectricPotential.FromVolts(volts) : null, Token);
    }
}
