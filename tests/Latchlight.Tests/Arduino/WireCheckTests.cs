using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Tests.Arduino;

/// <summary>The check on a breadboard with each fault. Every case also holds the check to its promises of safety.</summary>
public sealed class WireCheckTests
{
    private const string Four = "din=2,clk=3,ce=4,rs=5,dout=14", Six = Four + ",blank=6,reset=7";
    private const string Til311 = "a=2,b=3,c=4,d=5,blank=6,strobe1=7,strobe2=8";

    private static readonly Panel Hcms = new("HCMS-3916");

    public static TheoryData<string> EveryOrderOfFourWires =>
        [.. Orders(["din", "clk", "ce", "rs"]).Select(order => string.Join(" ", order))];

    [Theory]
    [InlineData("HCMS-3906", 1, Four, 1)]
    [InlineData("HCMS-3916", 1, Six + ",sel=8", 2)]
    [InlineData("HCMS-3916", 10, Four, 20)]
    [InlineData("HCMS-3916", 2, "din=2,clk=3,ce1=4,ce2=8,rs=5,dout=14", 2)]
    [InlineData("HCMS-3916", 1, "din=2,clk=3,ce=4,rs=5", null)]
    [InlineData("LTM-8522", 2, "data=2,clock1=3,clock2=3,enable1=4,enable2=5", null)]
    [InlineData("TIL311", 2, Til311, null)]
    public void Sound_wires_have_no_finding_and_a_note_says_what_was_not_tested(string part, int count, string pins, int? chips)
    {
        var panel = new Panel(part, count);
        WireReport report = Check(panel, pins, new(panel, Lines(pins)));

        Assert.Equal((chips, ""), (report.Chips, Summary(report)));
        Assert.Contains("not tested", report.Notes[0]);
    }

    [Theory]
    [InlineData(ControlMode.Serial)]
    [InlineData(ControlMode.Simultaneous)]
    public void A_display_that_is_in_use_is_counted_and_left_asleep(ControlMode mode)
    {
        var breadboard = new Breadboard(Hcms, Lines(Four));
        using var transport = new BreadboardTransport(breadboard);
        using (var display = (HcmsDisplay)DisplayDriver.Open(transport, Hcms, PinMap.Parse(Four)))
        {
            display.Show("LIT");
            display.SetControlMode(mode);
        }

        WireReport report = WireCheck.Run(transport, Hcms, PinMap.Parse(Four), TestContext.Current.CancellationToken);

        Assert.Equal((2, ""), (report.Chips, Summary(report)));
        Assert.All(((DotMatrixFace)breadboard.Model.Face).Chips, chip => Assert.False(chip.Control0!.Value.IsAwake));
        Assert.DoesNotContain("control-reserved", breadboard.Faults);
    }

    [Theory]
    [MemberData(nameof(EveryOrderOfFourWires))]
    public void Exactly_the_swapped_wires_are_named(string order)
    {
        string[] given = ["din", "clk", "ce", "rs"];
        string[] actual = order.Split(' ');
        string pins = string.Join(",", actual.Select((role, index) => $"{role}={index + 2}"));
        string[] moved = [.. given.Where((role, index) => actual[index] != role)];

        WireReport report = Check(Hcms, Four, new(Hcms, Lines($"{pins},dout=14")));

        Assert.Equal((2, moved.Length == 0 ? "" : $"pins-swapped {string.Join(" ", moved)}"), (report.Chips, Summary(report)));
    }

    [Theory]
    [InlineData("rs", "reset")]
    [InlineData("ce", "blank")]
    [InlineData("din", "reset")]
    [InlineData("din", "dout")]
    [InlineData("rs", "dout")]
    public void A_swap_with_an_optional_wire_is_named(string one, string other)
    {
        Dictionary<string, int> lines = Lines(Six);
        (lines[one], lines[other]) = (lines[other], lines[one]);

        WireReport report = Check(Hcms, Six, new(Hcms, lines));

        Assert.Equal((2, $"pins-swapped {one} {other}"), (report.Chips, Summary(report)));
    }

    [Theory]
    [InlineData(new[] { 2, 3 }, new int[0], "pins-shorted din clk")]
    [InlineData(new[] { 3, 4 }, new int[0], "pins-shorted clk ce")]
    [InlineData(new[] { 2, 5, 7 }, new int[0], "pins-shorted din rs reset")]
    [InlineData(new int[0], new[] { 2 }, "pin-stuck din")]
    [InlineData(new int[0], new[] { 4 }, "pin-stuck ce")]
    [InlineData(new int[0], new[] { 7 }, "pin-stuck reset")]
    [InlineData(new[] { 2, 3 }, new[] { 5 }, "pin-stuck rs, pins-shorted din clk")]
    [InlineData(new int[0], new[] { 2, 3, 4, 5, 6, 7 }, "pin-stuck din clk ce rs blank reset")]
    public void A_short_gets_one_finding_and_stops_the_check(int[] shorted, int[] grounded, string expected)
    {
        WireReport report = Check(Hcms, Six, new(Hcms, Lines(Six)) { Shorts = [shorted], Grounded = grounded });

        Assert.Equal((null, expected), (report.Chips, Summary(report)));
    }

    [Fact]
    public void Shorts_are_found_on_a_part_that_cannot_answer()
    {
        var panel = new Panel("TIL311", 2);
        WireReport report = Check(panel, Til311, new(panel, Lines(Til311)) { Shorts = [[2, 3], [7, 8]], Grounded = [6] });

        Assert.Equal("pin-stuck blank, pins-shorted a b, pins-shorted strobe1 strobe2", Summary(report));
    }

    [Fact]
    public void A_grounded_BLANK_does_not_stop_the_count()
    {
        WireReport report = Check(Hcms, Six, new(Hcms, Lines(Six)) { Grounded = [6] });

        Assert.Equal((2, "pin-stuck blank"), (report.Chips, Summary(report)));
    }

    [Fact]
    public void A_line_on_a_DOUT_that_is_low_names_both_causes()
    {
        WireReport report = Check(Hcms, Four, new(Hcms, Lines(Four)) { Shorts = [[2, 14]] });

        Assert.Contains("short to ground, or to dout", Assert.Single(report.Findings).Message);
    }

    [Theory]
    [InlineData("din", false, 0, "no-answer dout")]
    [InlineData("din", true, 0, "no-answer dout")]
    [InlineData("clk", false, 0, "no-answer dout")]
    [InlineData("ce", true, 0, "no-answer dout")]
    [InlineData("dout", true, 0, "no-answer dout")]
    [InlineData("rs", true, 2, "pin-stuck rs")]
    [InlineData("rs", false, 2, "pin-stuck rs")]
    [InlineData("reset", false, 2, "reset-held reset")]
    public void A_broken_wire_gets_one_finding(string role, bool restsHigh, int chips, string expected)
    {
        const string Pins = Four + ",reset=7";
        WireReport report = Check(Hcms, Pins, new(Hcms, Lines(Pins)) { Broken = { [role] = restsHigh } });

        Assert.Equal((chips, expected), (report.Chips, Summary(report)));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(1, 2)]
    [InlineData(1, 8)]
    public void Another_number_of_ICs_is_counted(int given, int actual)
    {
        WireReport report = Check(new("HCMS-3916", given), Four, new(new("HCMS-3916", actual), Lines(Four)));

        Assert.Equal((2 * actual, "chain-length"), (report.Chips, Summary(report)));
    }

    [Fact]
    public void The_command_needs_wires() => ToolRun.Of("check", "--part", "TIL311").AssertRefused("--gpio");

    private static IEnumerable<string[]> Orders(string[] roles) => roles.Length == 1
        ? [roles]
        : roles.SelectMany(first => Orders([.. roles.Except([first])]).Select(rest => (string[])[first, .. rest]));

    private static Dictionary<string, int> Lines(string pins) => new(PinMap.Parse(pins).Lines);

    private static string Summary(WireReport report) =>
        string.Join(", ",
            report.Findings.Select(finding => string.Join(" ", [finding.Code, .. finding.Pins])).Order(StringComparer.Ordinal));

    private static WireReport Check(Panel panel, string pins, Breadboard breadboard)
    {
        using var transport = new BreadboardTransport(breadboard);
        WireReport report = WireCheck.Run(transport, panel, PinMap.Parse(pins), TestContext.Current.CancellationToken);

        Assert.Empty(breadboard.Fights);
        Assert.Equal(Lines(pins).Values.Distinct().Order(), breadboard.TouchedLines.Order());
        Assert.All(breadboard.TouchedLines, line => Assert.Equal(Drive.PullUp, breadboard.DriveOf(line)));
        return report;
    }

    /// <summary>A host whose writes take 10 ns, in the virtual time of a bench.</summary>
    private sealed class BreadboardTransport(Breadboard breadboard) : PinTransport
    {
        public override DriverClock Clock { get; } = new Bench("TIL311").Clock;

        public override void OpenOutput(int line, bool level) => Write(line, level);

        public override void OpenInput(int line, bool isPulledUp) => Set(line, isPulledUp ? Drive.PullUp : Drive.None);

        public override void Write(int line, bool level) => Set(line, level ? Drive.High : Drive.Low);

        public override bool[] Read(params IReadOnlyList<int> lines) => [.. lines.Select(breadboard.Read)];

        private void Set(int line, Drive drive)
        {
            Clock.WaitUntil(Clock.Nanoseconds + 10);
            breadboard.Set(Clock.Nanoseconds * 1000, (line, drive));
        }
    }
}
