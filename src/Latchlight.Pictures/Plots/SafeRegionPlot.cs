using System.Globalization;
using System.Security;
using System.Text;
using Latchlight.Power;

namespace Latchlight.Pictures;

/// <summary>Draws where a design lies in its safe region, in the manner of the datasheets' derating figures.</summary>
public static class SafeRegionPlot
{
    private const int PanelWidth = 380, Height = 450, Top = 92, Bottom = 352, LeftMargin = 64, RightMargin = 20, Edge = 20;
    private const string Ink = "#1c2128", Grey = "#57606a", Grid = "#d0d7de";
    private const string Green = "#1a7f37", Amber = "#9a6700", Red = "#cf222e";
    private const string Safe = $"fill=\"#aadfb6\" stroke=\"{Green}\" stroke-width=\"1.5\"";
    private const string Marginal = $"fill=\"#fdf0c2\" stroke=\"{Amber}\" stroke-width=\"1.5\" stroke-dasharray=\"5 3\"";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>
    /// Draws a report's regions side by side as SVG. It holds no script or style, so it can stand inline in a page.
    /// </summary>
    public static string Svg(PowerReport report)
    {
        ArgumentNullException.ThrowIfNull(report);
        IReadOnlyList<SafeRegion> regions = report.SafeRegions;
        (string verdict, string colour) = report.Findings.Max(finding => (Severity?)finding.Severity) switch
        {
            Severity.Error => ("over a limit", Red),
            Severity.Warning => ("within its limits, with warnings", Amber),
            _ => ("within its limits", Green),
        };

        int width = regions.Count * PanelWidth;
        string title = SecurityElement.Escape($"{report.Design.Panel}: {verdict}");
        var svg = new StringBuilder();
        svg.Append(Invariant, $"<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" viewBox=\"0 0 {width} {Height}\"")
            .Append(Invariant, $" width=\"{width}\" height=\"{Height}\" font-family=\"sans-serif\" font-size=\"12\">\n")
            .Append(Invariant, $"<title>Safe region of {title}</title>\n")
            .Append(Invariant, $"<rect width=\"{width}\" height=\"{Height}\" fill=\"#fff\"/>\n")
            .Append(Invariant, $"<text x=\"{Edge}\" y=\"32\" font-size=\"18\" font-weight=\"600\" fill=\"{colour}\">")
            .Append(Invariant, $"{title}</text>\n");

        IEnumerable<string> codes =
            report.Findings.Select(finding => $"{finding.Code}{(finding.Pin is { } pin ? $" ({pin})" : "")}");
        svg.Text(Edge, 52, string.Join(", ", codes), "start", Grey);
        foreach ((int index, SafeRegion region) in regions.Index())
            svg.Panel(region, (index * PanelWidth) + LeftMargin, ((index + 1) * PanelWidth) - RightMargin);
        svg.Legend(regions);
        return svg.Append("</svg>\n").ToString();
    }

    private static void Panel(this StringBuilder svg, SafeRegion region, int left, int right)
    {
        (double X, double Y)[] points =
            [.. region.Outline.DefaultIfEmpty((0, 0)), region.Design, region.WorstCaseDesign ?? region.Design];
        var x = new PlotScale([.. points.Select(point => point.X)], left, right);
        var y = new PlotScale([.. points.Select(point => point.Y)], Bottom, Top);
        double middle = (left + right) / 2.0;

        svg.Append(Invariant, $"<g font-weight=\"600\">").Text(middle, Top - 12, region.Title, "middle", Ink).Append("</g>\n");
        if (!region.Outline.SequenceEqual(region.WorstCaseOutline))
            Outline(region.Outline, Marginal);
        Outline(region.WorstCaseOutline, Safe);
        if (region.Outline.Count == 0)
            svg.Text(middle, (Top + Bottom) / 2.0, "Nothing here is safe", "middle", Red);

        foreach (double tick in x.Ticks)
            svg.Line(x[tick], Top, x[tick], Bottom).Text(x[tick], Bottom + 16, Number(tick), "middle", Grey);
        foreach (double tick in y.Ticks)
            svg.Line(left, y[tick], right, y[tick]).Text(left - 6, y[tick] + 4, Number(tick), "end", Grey);
        svg.Append(Invariant, $"<path d=\"M{left} {Top}H{right}V{Bottom}H{left}Z\" fill=\"none\" stroke=\"{Grey}\"/>\n")
            .Text(middle, Bottom + 36, Caption(region.X), "middle", Ink)
            .Append(Invariant, $"<g transform=\"translate({left - 42} {(Top + Bottom) / 2}) rotate(-90)\">")
            .Text(0, 0, Caption(region.Y), "middle", Ink).Append("</g>\n");

        (double designX, double designY) = (x[region.Design.X], y[region.Design.Y]);
        if (region.WorstCaseDesign is { } worst && worst != region.Design)
            svg.Marker(x[worst.X], y[worst.Y], isWorstCase: true);
        svg.Marker(designX, designY, isWorstCase: false);

        // The label goes on whichever side has room.
        bool isOnLeft = designX > middle;
        string label = $"{Number(region.Design.Y)} {region.Y.Unit} at {Number(region.Design.X)} {region.X.Unit}".TrimEnd();
        svg.Append("<g font-weight=\"600\" stroke=\"#fff\" stroke-width=\"3\" stroke-linejoin=\"round\" paint-order=\"stroke\">")
            .Text(designX + (isOnLeft ? -10 : 10), Math.Min(designY + 4, Bottom - 5), label, isOnLeft ? "end" : "start", Ink)
            .Append("</g>\n");

        void Outline(IReadOnlyList<(double X, double Y)> corners, string paint)
        {
            if (corners.Count == 0)
                return;
            IEnumerable<string> pixels = corners.Select(point => string.Create(Invariant, $"{x[point.X]:0.#},{y[point.Y]:0.#}"));
            svg.Append(Invariant, $"<polygon points=\"{string.Join(' ', pixels)}\" {paint} stroke-linejoin=\"round\"/>\n");
        }
    }

    private static void Legend(this StringBuilder svg, IReadOnlyList<SafeRegion> regions)
    {
        const int Row = Height - 24, Pitch = 180;
        int left = Edge;
        Swatch(Safe, "Within the limits");
        if (regions.Any(region => !region.Outline.SequenceEqual(region.WorstCaseOutline)))
            Swatch(Marginal, "Only for a typical part");
        svg.Marker(left + 9, Row, isWorstCase: false).Text(left + 26, Row + 4, "This design", "start", Ink);
        if (regions.Any(region => (region.WorstCaseDesign ?? region.Design) != region.Design))
            svg.Marker(left + Pitch + 9, Row, isWorstCase: true).Text(left + Pitch + 26, Row + 4, "Its worst case", "start", Ink);

        void Swatch(string paint, string meaning)
        {
            svg.Append(Invariant, $"<rect x=\"{left}\" y=\"{Row - 7}\" width=\"18\" height=\"14\" {paint}/>\n")
                .Text(left + 26, Row + 4, meaning, "start", Ink);
            left += Pitch;
        }
    }

    private static string Caption(RegionAxis axis) => axis.Unit == "" ? axis.Label : $"{axis.Label} ({axis.Unit})";

    private static string Number(double value) => value.ToString(Math.Abs(value) < 10 ? "0.###" : "0.#", Invariant);

    private static StringBuilder Marker(this StringBuilder svg, double x, double y, bool isWorstCase) => svg
        .Append(Invariant, $"<circle cx=\"{x:0.#}\" cy=\"{y:0.#}\" r=\"4.5\" fill=\"{(isWorstCase ? "#fff" : Ink)}\"")
        .Append(Invariant, $" stroke=\"{Ink}\" stroke-width=\"1.5\"/>\n");

    private static StringBuilder Line(this StringBuilder svg, double x1, double y1, double x2, double y2) =>
        svg.Append(Invariant, $"<path d=\"M{x1:0.#} {y1:0.#}L{x2:0.#} {y2:0.#}\" stroke=\"{Grid}\" stroke-opacity=\"0.7\"/>\n");

    private static StringBuilder Text(this StringBuilder svg, double x, double y, string text, string anchor, string fill) => svg
        .Append(Invariant, $"<text x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\" fill=\"{fill}\">")
        .Append(SecurityElement.Escape(text)).Append("</text>\n");
}
