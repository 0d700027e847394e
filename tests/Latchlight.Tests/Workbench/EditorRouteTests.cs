using System.Text.Json;

namespace Latchlight.Tests.Workbench;

public sealed class EditorRouteTests
{
    [Fact]
    public async Task Glyphs_come_back_from_their_BDF()
    {
        const string Glyphs = """{"♥":[12,30,60,30,12],"A":[1,0,0,0,64]}""";
        await using Served served = await Served.Start();
        Answer saved = await served.Post("/api/glyphs/save", $$"""{"glyphs": {{Glyphs}}, "alone": true}""");
        Answer opened = await served.Post("/api/glyphs/open?name=mine.bdf", saved.Text("bdf")!);
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(Glyphs), opened["glyphs"]), opened.Body);
    }

    [Fact]
    public async Task An_unfinished_duplexed_board_comes_back_without_its_empty_digit()
    {
        const string Board = """
            {"name": "\"Mine\"", "chip": "M5451", "colour": "green", "banks": [34, 35],
             "digits": [{"sign": true, "bank": 1, "segments": {"B": 1, "H": 2}},
                        {"sign": false, "bank": 2, "segments": {"A": 1}}],
             "lamps": [{"name": "<b>", "output": 9, "bank": 0}]}
            """;
        await using Served served = await Served.Start();
        Answer saved = await served.Post("/api/board/save", Board.Replace("}}]", """}}, {"segments": {}}]"""));
        Answer opened = await served.Post("/api/board/open", saved.Text("toml")!);
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(Board), JsonElement.Parse(opened.Body)), opened.Body);
    }

    [Theory]
    [InlineData("/api/glyphs/open?name=a.bdf", "hello", "a.bdf")]
    [InlineData("/api/glyphs/save", """{"glyphs": {"AB": [0, 0, 0, 0, 0]}}""", "one character")]
    [InlineData("/api/glyphs/picture", """{"part": "TIL311", "text": "A"}""", "HCMS")]
    [InlineData("/api/board/open?name=a.toml", "format = ", "a.toml")]
    [InlineData("/api/board/save", """{"name": "", "chip": "M5450", "banks": [35]}""", "Output 35")]
    [InlineData("/api/power", "{}", "'part' is missing")]
    [InlineData("/api/power", """{"part": "M5450", "settings": {"vled": "5 mA"}}""", "LED supply")]
    public async Task Bad_input_is_refused_with_its_cause(string path, string body, string cause)
    {
        await using Served served = await Served.Start();
        (await served.Post(path, body)).AssertRefused(400, cause);
    }

    [Fact]
    public async Task A_design_gets_the_report_of_the_power_command()
    {
        await using Served served = await Served.Start();
        Answer report = await served.Post(
            "/api/power", """{"part": "M5451", "settings": {"vled": "12V", "led-current": "15mA"}}""");
        JsonElement expected = ToolRun.Of("power", "--part", "M5451", "--vled", "12V", "--led-current", "15mA", "--json").Json;
        Assert.All(expected.EnumerateObject(), member => Assert.True(JsonElement.DeepEquals(member.Value, report[member.Name])));
    }
}
