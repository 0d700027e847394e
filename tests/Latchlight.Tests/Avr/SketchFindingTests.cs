using System.Text.Json;

namespace Latchlight.Tests.Avr;

/// <summary>An Arduino sketch with the usual bugs, from its ELF file to the line that each finding names.</summary>
public sealed class SketchFindingTests(SketchBuilder builder) : IClassFixture<SketchBuilder>
{
    [Fact]
    public void A_sound_sketch_is_read_despite_its_delay_its_LED_and_its_serial_port()
    {
        ToolRun run = Run("A0=0V");
        Assert.Equal((0, "127"), (run.Status, run.LastText));
        Assert.Empty(run.Codes);
        Assert.Equal("""["D13"]""", run.Json.GetProperty("unused_channels").GetRawText());
    }

    [Theory]
    [InlineData("A0=1V", "frame-short", "digitalWrite(clockPin, HIGH)")]
    [InlineData("A0=2V", "pin-not-output", "digitalWrite(clockPin, LOW)")]
    [InlineData("A0=3V", "stack-overflow", "int sum(")]
    [InlineData("A0=4V", "no-display", "while (bug == WAITS")]
    public void A_bug_is_one_finding_with_its_line(string input, string code, string line)
    {
        ToolRun run = Run(input);
        JsonElement finding = Assert.Single(run.Json.GetProperty("findings").EnumerateArray());
        Assert.Equal((1, code), (run.Status, run.Codes[0]));
        Assert.Equal(SketchBuilder.LineWith("faulty", line), finding.GetProperty("source").GetString());
    }

    [Fact]
    public void A_button_lets_the_waiting_sketch_go_on() =>
        Assert.Equal("122", Run("A0=4V,D2=0@1s,D2=open@1.1s").LastText);

    private ToolRun Run(string inputs) => ToolRun.Of("run", builder.Build("faulty"), "--set", inputs, "--for", "3s", "--json");
}
