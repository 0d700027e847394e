namespace Latchlight.Tests.Decoding;

/// <summary>Situations that people described in public, each with the answer that the datasheets give.</summary>
public sealed class FieldCaseTests
{
    [Theory]
    [InlineData("hcms-two-selects", "FUEL2400HELP1024")]
    [InlineData("til311-bus-monitor", "812BC3")]
    [InlineData("til311-byte-ports", "1234")]
    [InlineData("til311-no-strobe", "9", "--part", "TIL311")]
    [InlineData("til311-bus-monitor", "812BC3", "--part", "TIL311", "--pins", "bus=A0..A15+D0..D7,strobe=LATCH")]
    public void A_working_display_is_read_with_no_finding(string name, string text, params string[] options)
    {
        ToolRun run = Decode(name, options);

        Assert.Equal(text, run.LastText);
        Assert.Empty(run.Codes);
        Assert.Empty(run.Json.GetProperty("unused_channels").EnumerateArray());
    }

    [Theory]
    [InlineData("hcms-dead-clock", "pin-stuck", "CLK stayed low")]
    [InlineData("m5450-late-data", "data-late", "Set DATA first")]
    [InlineData("m5450-33-clocks", "frame-short", "Every burst has 33 clocks")]
    [InlineData("til311-inverted-strobes", "pin-inverted", "STROBE1, STROBE2, STROBE3 and STROBE4 are inverted")]
    public void One_cause_gives_one_finding(string name, string code, string words)
    {
        ToolRun run = Decode(name);

        Assert.Equal([code], run.Codes);
        Assert.Contains(words, run.Json.GetProperty("findings")[0].GetProperty("message").GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Inverted_strobes_show_what_the_display_really_showed() =>
        Assert.Equal("4444", Decode("til311-inverted-strobes").LastText);

    [Fact]
    public void Frames_sent_in_pieces_are_whole()
    {
        ToolRun run = Decode("m5450-sent-in-pieces", "--part", "MM5451");

        Assert.Equal("10101010101000000000000000000000001", run.States[^1].GetProperty("outputs").GetString());
        Assert.Empty(run.Codes);
    }

    [Fact]
    public void Four_lines_with_no_strobe_could_be_anything() => Decode("til311-no-strobe").AssertRefused("--part");

    private static ToolRun Decode(string name, params string[] options) =>
        ToolRun.Of(["decode", Repository.Shared($"field-cases/{name}.vcd"), "--power-up", "--json", .. options]);
}
