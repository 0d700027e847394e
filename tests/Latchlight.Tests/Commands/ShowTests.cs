using System.Text;
using System.Text.Json;
using Latchlight.Cli;
using Latchlight.Drivers;
using Latchlight.Parts;
using Latchlight.Pictures;

namespace Latchlight.Tests.Commands;

public sealed class ShowTests
{
    [Fact]
    public void Every_part_shows_a_character() => Assert.All(Part.All, part =>
    {
        ToolRun run = ToolRun.Of("show", "1", "--part", part.Name, "--json");
        Assert.Equal((0, "1"), (run.Status, run.LastText!.Trim()));
        Assert.Empty(run.Codes);
    });

    [Fact]
    public void The_JSON_has_the_rows_the_control_words_and_the_brightness()
    {
        JsonElement state = ToolRun.Of("show", "L", "--brightness", "44%", "--json").States[^1];

        Assert.Equal("#####".PadRight(40, '.'), state.GetProperty("rows")[6].GetString());
        Assert.Equal("[77,77]", state.GetProperty("control0").GetRawText());
        Assert.Equal(0.44, state.GetProperty("brightness").GetDouble(), precision: 2);
    }

    [Fact]
    public void A_two_line_part_has_a_line_feed_and_fourteen_rows()
    {
        ToolRun run = ToolRun.Of("show", "top linebottom", "--part", "HCMS-2921", "--json");

        Assert.Equal(("top line\nbottom  ", 14), (run.LastText, run.States[^1].GetProperty("rows").GetArrayLength()));
    }

    [Theory]
    [InlineData("-1.2", "LTM-8529")]
    [InlineData("----", "TSM5055")]
    [InlineData("@fil", "HCMS-3906")]
    [InlineData("/dev", "HCMS-3906")]
    public void Text_may_look_like_an_option(string text, string part) =>
        Assert.Equal(text, ToolRun.Of("show", text, "--part", part, "--json").LastText);

    [Fact]
    public void Text_after_two_dashes_is_never_an_option() =>
        Assert.Equal("--scroll", ToolRun.Of("show", "--json", "--", "--scroll").LastText);

    [Theory]
    [InlineData("HCMS-3916", "show", "A", "--part", "HCMS-3619")]
    [InlineData("--scroll", "show", "TOO LONG FOR IT")]
    [InlineData("'G'", "show", "G", "--part", "TIL311")]
    [InlineData("U+001B", "show", "\e[2J")]
    [InlineData("1 to 1024", "show", "A", "--count", "99999999999")]
    [InlineData("1 to 30", "show", "A", "--part", "TIL311", "--count", "31")]
    [InlineData("--brightness", "show", "A", "--brightness", "101")]
    [InlineData("--vdd", "show", "A", "--vdd", "5mA")]
    [InlineData("'--scrol' is not known", "show", "--scrol", "A")]
    [InlineData("quotes", "show", "TWO", "WORDS")]
    [InlineData("none.toml: no such file", "show", "1", "--board", "none.toml")]
    [InlineData("none.bdf: no such file", "show", "1", "--font", "none.bdf")]
    [InlineData("26", "show", "ABCDEF", "--scroll", "--interval", "60", "--loops", "1000000", "--json")]
    [InlineData("0x00 to 0x7F", "show", "A", "--control0", "0x80")]
    [InlineData("Give one", "show", "A", "--control0", "0x4D", "--brightness", "50")]
    [InlineData("for an HCMS", "show", "1", "--part", "TIL311", "--sleep")]
    [InlineData(
        "share their lines", "show", "12", "--part", "TIL311", "--simulate", "--gpio", "a=1,b=2,c=3,d=4,strobe1=5,strobe2=5")]
    [InlineData("share their lines", "show", "1", "--part", "LTM-8522", "--simulate", "--gpio", "data1=1,data2=1,clock=2")]
    [InlineData("share their lines", "show", "1", "--simulate", "--gpio", "din=1,clk=2,rs=3,ce1=4,ce2=4")]
    [InlineData("no serial bus", "show", "1", "--part", "LTM-8522", "--spi", "0.0", "--gpio", "data1=1,data2=2")]
    [InlineData("not a command", "shwo")]
    public void A_wrong_call_gets_one_message(string cause, params string[] arguments) =>
        ToolRun.Of(arguments).AssertRefused(cause);

    [Fact]
    public void A_failed_run_leaves_an_old_trace_as_it_was()
    {
        using var scratch = new Scratch();
        string trace = scratch.Write("trace.vcd", "precious");

        ToolRun.Of("show", "TOO LONG FOR IT", "--trace", trace).AssertRefused();

        Assert.Equal(["precious"], Directory.GetFiles(scratch.Folder).Select(File.ReadAllText));
    }

    [Theory]
    [InlineData("same.svg")]
    [InlineData("folder/../same.svg")]
    [InlineData("link/same.svg")]
    public void One_file_cannot_take_both_the_trace_and_the_picture(string otherName)
    {
        using var scratch = new Scratch();
        Assert.SkipWhen(OperatingSystem.IsWindows() && otherName[0] == 'l', "The test makes a symbolic link.");
        if (otherName[0] == 'l')
            Directory.CreateSymbolicLink(scratch.PathOf("link"), ".");

        ToolRun.Of("show", "HI", "--trace", scratch.PathOf("same.svg"), "--out", scratch.PathOf(otherName))
            .AssertRefused("--trace and --out");

        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [Theory]
    [InlineData("[77,77]", "HI      ", "--control0", "0x4D")]
    [InlineData("[127,127]", "HI      ", "--control0", "7f")]
    [InlineData("[15,15]", "        ", "--sleep")]
    [InlineData("[13,13]", "        ", "--sleep", "--control0", "0b1001101")]
    public void The_control_word_can_be_set_exactly(string words, string text, params string[] options)
    {
        ToolRun run = ToolRun.Of(["show", "HI", "--json", .. options]);

        Assert.Equal((0, words, text), (run.Status, run.States[^1].GetProperty("control0").GetRawText(), run.LastText));
        Assert.Empty(run.Codes);
    }

    [Theory]
    [InlineData("0.5", true)]
    [InlineData("0,5", true)]
    [InlineData("0.5%", false)]
    [InlineData("50", false)]
    [InlineData("0", false)]
    public void A_brightness_that_looks_like_a_fraction_gets_a_note(string brightness, bool hasNote)
    {
        ToolRun run = ToolRun.Of("show", "HI", "--brightness", brightness, "--json");

        Assert.Equal(hasNote, run.Error.Contains("For 50 %, give 50", StringComparison.Ordinal));
        Assert.Equal(0, run.Status);
    }

    [Theory]
    [InlineData("C0DE42", "TIL311", "bus=A0..A15+D0..D7,strobe=WR")]
    [InlineData("BEEF", "TIL311", "bus=0..15")]
    [InlineData("1234", "TIL311", "bus=0..7+0..7,strobe1=8,strobe2=8,strobe3=9,strobe4=9")]
    [InlineData("12345678", "M5451", "data1=1,data2=2,clock=3")]
    [InlineData("123456", "LTM-8522", "data1=1,data2=2,clock1=3,clock2=4")]
    [InlineData("TWO CE's", "HCMS-3906", "din=1,clk=2,rs=3,ce1=4,ce2=5")]
    public void A_simulated_wiring_shows_the_text_and_traces_each_role(string text, string part, string pins)
    {
        using var scratch = new Scratch();
        string trace = scratch.PathOf("t.vcd");

        ToolRun run = ToolRun.Of("show", text, "--part", part, "--simulate", "--gpio", pins, "--trace", trace, "--json");

        Assert.Equal((0, text), (run.Status, run.LastText));
        Assert.Empty(run.Codes);
        Assert.Equal(
            PinMap.Parse(pins, name => name.Aggregate(0, (line, letter) => (line * 128) + letter)).Lines.Keys.Order(),
            ToolRun.Of("channels", trace, "--json").Json.GetProperty("channels").EnumerateArray()
                .Select(channel => channel.GetProperty("name").GetString()!).Order());
    }

    [Fact]
    public void Text_scrolls_across_chains_that_have_a_CE_each() => Assert.Equal(
        ["ABCDEFGH", "BCDEFGHI"],
        ToolRun.Of("show", "ABCDEFGHI", "--part", "HCMS-3906", "--simulate", "--gpio", "din=1,clk=2,rs=3,ce1=4,ce2=5", "--scroll",
            "--json")
            .States.Select(state => state.GetProperty("text").GetString()).Where(text => text is "ABCDEFGH" or "BCDEFGHI"));

    [Fact]
    public void Brightness_on_an_M5450_is_said_to_be_analogue() =>
        Assert.Contains(
            "analogue", ToolRun.Of("show", "1", "--part", "TSM5055", "--brightness", "50").Error, StringComparison.Ordinal);

    [Fact]
    public void A_pipe_gets_one_pass_in_plain_text()
    {
        ToolRun run = ToolRun.Of("show", "0123456789", "--scroll");

        Assert.Equal(10, run.Out.Split('\n').Count(line => line.Contains("simulated", StringComparison.Ordinal)));
        Assert.DoesNotContain('\e', run.Out);
    }

    [Fact]
    public void A_screen_gets_colour_and_is_redrawn_in_place()
    {
        using var screen = new MemoryStream();
        var terminal = new Terminal(
            Stream.Null, screen, Stream.Null, default)
        { IsScreen = true, Colours = TerminalColours.TrueColour };

        Tool.Run(["show", "12", "--part", "LTM-8530G", "--scroll", "--loops", "1", "--interval", "1ms"], terminal);

        Assert.Matches(@"(?s)\e\[38;2;.*\e\[\d+A.*""12""", Encoding.UTF8.GetString(screen.ToArray()));
    }
}
