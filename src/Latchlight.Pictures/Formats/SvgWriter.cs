using System.Globalization;
using System.Numerics;
using System.Security;
using System.Text;
using Latchlight.Faces;
using Latchlight.Pictures.Scenes;

namespace Latchlight.Pictures.Formats;

/// <summary>Writes a scene as SVG with presentation attributes only, so that it can stand inline under a strict CSP.</summary>
internal static class SvgWriter
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string Write(Scene scene, Face face)
    {
        var svg = new StringBuilder();
        (float width, float height) = (scene.Size.X, scene.Size.Y);
        string shown = face.Text is { } text ? $": {text.Replace('\n', ' ')}" : "";
        svg.Append("<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\"")
            .Append(Invariant, $" viewBox=\"0 0 {width:0.###} {height:0.###}\"")
            .Append(Invariant, $" width=\"{width * scene.Scale:0}\" height=\"{height * scene.Scale:0}\">\n")
            .Append(Invariant, $"<title>{Escape(face.Panel + shown)}</title>\n")
            .Append(Invariant, $"<rect width=\"{width:0.###}\" height=\"{height:0.###}\" fill=\"{Scene.Ground}\"/>\n");
        foreach (Patch patch in scene.Patches.Where(patch => patch.Polygons.Length > 0))
            svg.Append(Invariant, $"<path fill=\"{patch.Colour}\"").EndPath(patch.Polygons);

        // The glow falls on dark LEDs, and lit ones stand in front of it.
        (SceneLed Led, LedLight Light)[] leds = [.. scene.Leds.Select(led => (led, led.Address.In(face)))];
        AppendLeds(svg, scene, leds.Where(led => led.Light.State != Led.On));
        (SceneLed Led, LedLight Light)[] lit = Array.FindAll(leds, led => led.Light.State == Led.On);
        AppendGlow(svg, scene, lit.ToLookup(led => led.Light.Strength, led => led.Led.Polygon));
        AppendLeds(svg, scene, lit);
        return svg.Append("</svg>\n").ToString();
    }

    // XML cannot hold the last two codes of the plane, even escaped, and a font may give a glyph to either.
    public static string Escape(string text) =>
        SecurityElement.Escape(Printable.Of(text).Replace('\uFFFE', Face.Unreadable).Replace('\uFFFF', Face.Unreadable));

    private static void AppendLeds(StringBuilder svg, Scene scene, IEnumerable<(SceneLed Led, LedLight Light)> leds)
    {
        foreach (IGrouping<LedLight, SceneLed> alike in leds.GroupBy(led => led.Light, led => led.Led))
        {
            string state = alike.Key.State switch { Led.On => "on", Led.Off => "off", _ => "unknown" };
            svg.Append(Invariant, $"<g data-state=\"{state}\" fill=\"{scene.Palette.CoreOf(alike.Key)}\">\n");
            foreach (SceneLed led in alike)
                svg.Append(Invariant, $"<path data-led=\"{led.Address.Name}\"").EndPath([led.Polygon]);
            svg.Append("</g>\n");
        }
    }

    private static void AppendGlow(StringBuilder svg, Scene scene, ILookup<float, Vector2[]> litByStrength)
    {
        if (litByStrength.Count == 0)
            return;

        // The id spells out all that the filter depends on, so two pictures in one page share an id only for equal filters.
        string id =
            string.Create(Invariant, $"latchlight-glow-{scene.Size.X:0}x{scene.Size.Y:0}-{scene.Glows[0].Radius * 100:0}");
        svg.Append(Invariant, $"<filter id=\"{id}\" filterUnits=\"userSpaceOnUse\" color-interpolation-filters=\"sRGB\"")
            .Append(Invariant, $" x=\"0\" y=\"0\" width=\"{scene.Size.X:0}\" height=\"{scene.Size.Y:0}\">\n");
        foreach ((int index, Glow glow) in scene.Glows.Index())
        {
            svg.Append(Invariant, $"<feGaussianBlur in=\"SourceGraphic\" stdDeviation=\"{glow.Radius}\"/>")
                .Append(Invariant, $"<feComponentTransfer result=\"glow{index}\">")
                .Append(Invariant, $"<feFuncA type=\"linear\" slope=\"{glow.Gain}\"/></feComponentTransfer>\n");
        }

        svg.Append("<feMerge>").AppendJoin("", scene.Glows.Select((_, index) => $"<feMergeNode in=\"glow{index}\"/>"))
            .Append("</feMerge>\n</filter>\n")
            .Append(Invariant, $"<g filter=\"url(#{id})\" fill=\"{scene.Palette.Light}\" pointer-events=\"none\">\n");
        foreach (IGrouping<float, Vector2[]> alike in litByStrength)
            svg.Append(Invariant, $"<path fill-opacity=\"{Glow.OpacityAt(alike.Key):0.###}\"").EndPath(alike);
        svg.Append("</g>\n");
    }

    public static void EndPath(this StringBuilder svg, IEnumerable<Vector2[]> polygons)
    {
        svg.Append(" d=\"");
        foreach (Vector2[] polygon in polygons)
        {
            for (int i = 0; i < polygon.Length; i++)
                svg.Append(Invariant, $"{(i == 0 ? 'M' : ' ')}{polygon[i].X:0.###} {polygon[i].Y:0.###}");
            svg.Append('Z');
        }

        svg.Append("\"/>\n");
    }
}
