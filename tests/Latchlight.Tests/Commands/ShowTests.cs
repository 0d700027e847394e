using System.Text;
using System.Text.Json;
using Latchlight.Cli;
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
    [InlineData("HCMS-3916", "show", "A", "--part", "HCMS-3961")]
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
