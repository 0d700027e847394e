using Latchlight.Guides;
using Latchlight.Parts;
using Latchlight.Pictures;
using Latchlight.Workbench.Documents;

namespace Latchlight.Workbench;

/// <summary>Says how to wire the present display to a host, as <c>latchlight wiring</c> does.</summary>
internal sealed class WiringRoutes(LiveDisplay display)
{
    public void Map(Router router) => router.Map("GET", "/api/display/wiring", Describe);

    /// <summary>A sketch for the present text or, if this wiring cannot show that, for the guide's own sample.</summary>
    private static string SketchFor(WiringGuide guide, DisplaySettings settings)
    {
        try
        {
            return guide.Sketch(settings is { Outputs: null, Text: not "" } ? settings.Text : null, settings.Driver.Font);
        }
        catch (SettingException)
        {
            return guide.Sketch();
        }
    }

    private Task Describe(Exchange exchange)
    {
        DisplaySettings settings = display.Current.Settings;
        HostBoard host = exchange.Query("host") is { } name ? HostBoard.Parse(name) : display.Wiring?.Hosts[0] ?? HostBoard.Uno;
        var guide = new WiringGuide(settings.Panel, host, display.Wiring?.PinsOn(host));
        return exchange.Reply(json =>
        {
            json.WriteWiring(guide);
            json.WriteString("svg", WiringDiagram.Svg(guide));
            json.WriteString("sketch", guide.Host.RunsSketches ? SketchFor(guide, settings) : null);
        });
    }
}
