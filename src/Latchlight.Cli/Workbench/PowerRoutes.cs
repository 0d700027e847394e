using Latchlight.Cli.Commands;
using Latchlight.Cli.Output;
using Latchlight.Parts;
using Latchlight.Pictures;
using Latchlight.Power;

namespace Latchlight.Cli.Workbench;

/// <summary>Checks a design, as <c>latchlight power</c> does.</summary>
internal static class PowerRoutes
{
    public static void Map(Router router)
    {
        router.Map("GET", "/api/power/settings", ListSettings);
        router.Map("POST", "/api/power", Check);
    }

    private static Task ListSettings(Exchange exchange)
    {
        var part = Part.Parse(exchange.Query("part") ?? "");
        IEnumerable<PowerSetting> settings = PowerSetting.All.Where(setting => setting.AppliesTo(part));
        return exchange.Reply(json => json.WriteObjects("settings", settings, setting =>
        {
            json.WriteString("name", setting.Name);
            json.WriteString("label", setting.Label);
            json.WriteString("unit", setting.Unit);
        }));
    }

    private static async Task Check(Exchange exchange)
    {
        Fields fields = await exchange.ReadFields("part", "count", "text", "settings");
        Fields? settings = fields.Object("settings", [.. PowerSetting.All.Select(setting => setting.Name)]);
        var panel = new Panel(fields.RequiredText("part"), fields.Whole("count", 1, 1024) ?? 1);
        string? text = fields.Text("text");
        if (text is not null && settings?.Has("lit") == true)
            throw new ArgumentException("The text and the number of lit LEDs both say what is lit. Give one of them.");

        PowerDesign design = PowerInputs.Read(
            text is null ? panel : PartRoutes.WithDigits(panel), setting => settings?.Text(setting.Name));
        PowerReport report = (text is null ? design : design.WithText(text)).Check();
        await exchange.Reply(json =>
        {
            json.WritePower(report);
            json.WriteString("svg", SafeRegionPlot.Svg(report));
        });
    }
}
