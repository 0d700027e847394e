using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Tests.Hardware;

public sealed class WiringTestTests
{
    [Fact]
    public void An_HCMS_lights_all_then_each_character_row_and_column()
    {
        (string Says, Face Face)[] steps = Walk(new("HCMS-3906"));
        Assert.Equal(
            [140, .. Enumerable.Repeat(35, 4), .. Enumerable.Repeat(20, 7), .. Enumerable.Repeat(28, 5)],
            steps.Select(step => ((DotMatrixFace)step.Face).Rows.Sum(row => row.Count(dot => dot == '#'))));
        Face second = steps.Single(step => step.Says.Contains("character 2", StringComparison.Ordinal)).Face;
        Assert.Equal(".....#####..........", ((DotMatrixFace)second).Rows[0]);
    }

    [Theory]
    [InlineData("TSM5055", 34)]
    [InlineData("LTM-8529", 14)]
    [InlineData("M5451", 35)]
    public void Each_output_is_lit_alone_in_the_step_that_names_it(string part, int leds)
    {
        (string Says, string Outputs)[] steps =
            [.. Walk(new(part)).Select(step => (step.Says, ((SegmentFace)step.Face).Outputs))];
        Assert.Equal(leds, steps[0].Outputs.Count(output => output == '1'));
        for (int output = 1; output <= leds; output++)
        {
            string lit = steps.Single(step => step.Says.EndsWith($"output {output}.", StringComparison.Ordinal)).Outputs;
            Assert.Equal(new string('0', output - 1) + "1", lit.TrimEnd('0'));
        }
    }

    [Fact]
    public void A_TIL311s_lamp_test_reaches_all_twenty_LEDs()
    {
        HexDigit[] lamps = [.. Walk(new("TIL311")).Take(2).Select(step => ((HexFace)step.Face).Digits[0])];
        Assert.Equal(20, Enumerable.Range(0, 28).Count(led => lamps.Any(digit => digit[led % 4, led / 4] == Led.On)));
    }

    [Fact]
    public void Swapped_data_lines_show_another_digit_than_the_step_says()
    {
        var bench = new Bench(new Panel("TIL311"), new() { Pins = PinMap.Til311(a: 1, b: 0, c: 2, d: 3, strobes: [4]) });
        using var display =
            new Til311Display(bench.Panel, PinMap.Til311(a: 0, b: 1, c: 2, d: 3, strobes: [4]), bench.CreateGpio());
        Assert.Contains(
            ("1 in every digit: only input A is high.", "2"), WiringTest.Steps(display).Select(says => (says, bench.Face.Text)));
    }

    [Fact]
    public void The_tool_needs_no_text_for_it_and_ends_dark()
    {
        ToolRun run = ToolRun.Of("show", "--test", "--part", "LTM-8522", "--json");
        Assert.Equal((0, "   "), (run.Status, run.LastText));
        Assert.Contains("8.8.8.", run.States.Select(state => state.GetProperty("text").GetString()));
        Assert.Contains("Digit 2: segment A (top), on output 9.", run.Error, StringComparison.Ordinal);
    }

    private static (string Says, Face Face)[] Walk(Panel panel)
    {
        var bench = new Bench(panel);
        using DisplayDriver display = bench.CreateDriver();
        (string, Face)[] steps = [.. WiringTest.Steps(display).Select(says => (says, bench.Face))];
        Assert.Empty(bench.Findings);
        return steps;
    }
}
