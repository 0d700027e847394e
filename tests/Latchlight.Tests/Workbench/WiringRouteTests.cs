using System.Text.Json;

namespace Latchlight.Tests.Workbench;

public sealed class WiringRouteTests
{
    private const string Wiring = "/api/display/wiring?host=uno";

    [Fact]
    public async Task The_guide_is_that_of_the_command_and_its_sketch_shows_the_present_text()
    {
        await using Served served = await Served.Start(new("HCMS-2915"));
        await served.Put("/api/display", """{"text": "TUESDAY"}""");
        Answer guide = await served.Get(Wiring);
        JsonElement printed = ToolRun.Of("wiring", "--part", "HCMS-2915", "--host", "uno", "--json").Json;
        Assert.True(JsonElement.DeepEquals(printed.GetProperty("connections"), guide["connections"]));
        Assert.Contains("TUESDAY", guide.Text("sketch"));
        Assert.Null((await served.Get("/api/display/wiring?host=pi")).Text("sketch"));
    }

    [Theory]
    [InlineData("HCMS-3906", "own-ce", "12345678", "ce2")]
    [InlineData("TSM5055", "own-data", "12345678", "data2")]
    [InlineData("M5451", "own-data-and-clock", "12345678", "clock2")]
    [InlineData("TIL311", "own-inputs", "C4", "d2")]
    [InlineData("TIL311", "own-inputs-one-strobe", "C4", "strobe")]
    public async Task Chips_on_lines_of_their_own_are_driven_and_wired(string part, string layout, string text, string role)
    {
        await using Served served = await Served.Start();

        // The layout is chosen for a lone chip, whose pins do not show it, and must hold when a second is added.
        await served.Put("/api/display", $$"""{"part": "{{part}}", "layout": "{{layout}}"}""");
        Assert.Equal(text, (await served.Put("/api/display", $$"""{"count": 2, "text": "{{text}}"}""")).Text());
        Assert.Contains(role, (await served.Get(Wiring))["pins"].EnumerateObject().Select(pin => pin.Name));
        Assert.Contains("Panel.FromRoles", (await served.Get("/api/display/code")).Text("csharp"));

        Answer roles = await served.Get($"/api/parts/roles?part={part}&count=2&layout={layout}");
        string wired = string.Join(',', roles["roles"].EnumerateArray());
        Assert.Equal(layout, (await served.Get($"/api/parts/roles?part={part}&count=2&wired={wired}")).Text("layout"));
    }
}
