using Latchlight.Cli.Output;
using Latchlight.Parts;

namespace Latchlight.Cli.Workbench;

/// <summary>The catalogue, for the page's lists.</summary>
internal static class PartRoutes
{
    public static void Map(Router router)
    {
        router.Map("GET", "/api/parts", List);
        router.Map("GET", "/api/parts/roles", Roles);
    }

    /// <summary>A display that can show text: a bare chip gets four digits.</summary>
    public static Panel WithDigits(Panel panel) =>
        panel is { Characters: 0, Board: null } ? new(panel.Part, panel.Count) { Board = Board.FourDigits } : panel;

    private static Task List(Exchange exchange) => exchange.Reply(json =>
    {
        json.WriteObjects("parts", Part.All, part =>
        {
            json.WriteString("name", part.Name);
            json.WriteString("family", part.Family.ToString().ToUpperInvariant());
            json.WriteNumber("characters", part.Characters);
            json.WriteNumber("outputs", part.Outputs);
            json.WriteString("colour", part.Colour?.Name());
            json.WriteNumber("max_count", Math.Min(Panel.MaxCount(part), Limits.Count));
        });
        json.WriteStrings("colours", Enum.GetValues<LedColour>().Select(colour => colour.Name()));
    });

    private static Task Roles(Exchange exchange)
    {
        var panel = new Panel(exchange.Query("part") ?? "", (int)exchange.QueryNumber("count", 1, 1024));
        return exchange.Reply(json =>
        {
            json.WriteStrings("roles", panel.Roles);
            json.WriteStrings("required", panel.RequiredRoles);
        });
    }
}
