using System.Text.Json;
using Latchlight.Guides;
using Latchlight.Parts;
using Latchlight.Tests.Avr;

namespace Latchlight.Tests.Guides;

/// <summary>Builds the sketches with Debian's Arduino core, and runs them against the chip models.</summary>
public sealed class SketchTests(SketchBuilder builder) : IClassFixture<SketchBuilder>
{
    // A bare chip has no text, so its outputs are compared: A to G and the point of each digit.
    private const string One = "01100000", Two = "11011010";
    private const string TwoM5451s = $"{One}{Two}{Two}{One}000{Two}{One}{One}{Two}000";

    [Theory]
    [InlineData("--part HCMS-3916", null, "Hi \\*/é", "Hi \\*/é ")]
    [InlineData("--part HCMS-2905 --count 3", "din=A1,clk=9,ce=13,rs=2,sel=4", "Hello, world", "Hello, world")]
    [InlineData("--part HCMS-2905 --count 4", "din=2,clk=3,rs=4,ce1=5,ce2=6", "Two chains of 2.", "Two chains of 2.")]
    [InlineData("--part TSM5055", null, "12:34", "12:34")]
    [InlineData("--part LTM-8522 --count 2", null, "-1.2345", "-1.2345")]
    [InlineData("--part M5480", null, "1.23", "01100001" + Two + "1111001")]
    [InlineData("--part M5451 --count 2", null, "12212112", TwoM5451s)]
    [InlineData("--part M5451 --count 2", "data1=2,clock1=3,data2=4,clock2=5", "12212112", TwoM5451s)]
    [InlineData("--board samples/boards/m5450-duplex-8-digits.toml", null, "87654321", "87654321")]
    [InlineData("--part TIL311 --count 4", null, "C0DE", "C0DE")]
    [InlineData("--part TIL311 --count 2", "a=2,b=3,c=4,d=5,strobe1=6,strobe2=7,blank1=8,blank2=9,rdp1=10", "7.", "7 ")]
    [InlineData("--part DIS1417 --count 2", "bus=D2..D9,strobe=10,blank=11", "A5", "A5")]
    [InlineData("--part TIL311 --count 4", "bus=2..5+2..5+6..9+6..9,strobe1=10,strobe2=11,strobe3=10,strobe4=11", "1234", "1234")]
    public void The_sketch_shows_its_text_with_no_finding(string display, string? pins, string text, string shown)
    {
        using var scratch = new Scratch();
        string[] options = [.. display.Split(' ').Select(word => word.Contains('/') ? Repository.File(word) : word)];
        string sketch = scratch.PathOf("sketch.ino");
        string[] gpio = pins is null ? [] : ["--gpio", pins];
        ToolRun wiring =
            ToolRun.Of(["wiring", .. options, .. gpio, "--host", "uno", "--sketch", sketch, "--text", text, "--json"]);
        IEnumerable<string> wired = wiring.Json.GetProperty("pins").EnumerateObject()
            .Where(pin => pin.Name != "dout").Select(pin => $"{pin.Name}={pin.Value}");

        string firmware = Path.ChangeExtension(builder.BuildFile(sketch), "hex");
        ToolRun run = ToolRun.Of(["run", firmware, .. options, "--pins", string.Join(',', wired), "--for", "100ms", "--json"]);

        Assert.Equal((0, ""), (run.Status, string.Join(' ', run.Codes)));
        JsonElement last = run.States[^1];
        Assert.Equal(shown, (last.TryGetProperty("text", out JsonElement read) ? read : last.GetProperty("outputs")).GetString());
    }

    [Theory]
    [InlineData("HCMS-2915", 1, "Hi there")]
    [InlineData("LTM-8522", 1, "111")]
    [InlineData("LTM-8529", 1, "-1.8")]
    [InlineData("LTM-8522", 3, "123456789")]
    [InlineData("TIL311", 3, "A15")]
    public void The_sketch_needs_no_pins_to_be_named_if_they_are_the_guides(string part, int count, string text)
    {
        using var scratch = new Scratch();
        string sketch = scratch.PathOf("sketch.ino");
        File.WriteAllText(sketch, new WiringGuide(new(part, count), HostBoard.Uno).Sketch(text));
        ToolRun run = ToolRun.Of("run", builder.BuildFile(sketch), "--part", part, "--for", "100ms", "--json");

        Assert.Equal((text, ""), (run.LastText, string.Join(' ', run.Codes)));
    }

    [Fact]
    public void A_line_feed_in_the_text_stays_inside_the_comment()
    {
        string sketch = new WiringGuide(new("HCMS-3906", 2) { Lines = 2 }, HostBoard.Uno).Sketch("a\nb");

        Assert.StartsWith(@"// Shows ""a\u000Ab"" on", sketch, StringComparison.Ordinal);
    }
}
