using System.Text;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Workbench.Documents;

namespace Latchlight.Workbench;

/// <summary>Writes out other ways to show what a display shows. Users' text is quoted as each language needs.</summary>
internal sealed class DisplayCode(DisplaySettings settings)
{
    private const string BoardFile = "board.toml", FontFile = "font.bdf";

    private Panel Panel => settings.Panel;

    private double? Brightness =>
        Panel.Part.Family != Family.M5450 && settings.Brightness is { } value ? Math.Round(value, 4) : null;

    private bool HasOwnBoard => Panel.Board != Panel.Part.Board && Panel.Board != Panel.Part.DefaultBoard;

    private bool HasOwnFont => Panel.Part.Family == Family.Hcms && settings.Driver.Font is not null;

    private bool IsStacked => Panel.Lines != Panel.FromRoles(Panel.Part, Panel.Count, Panel.Roles).Lines;

    private bool IsAligned => !settings.IsScrolling && settings.Alignment != Alignment.Left;

    private bool ByColumn => settings.Scroll.ByColumn && Panel.Part.Family == Family.Hcms;

    private double? Interval =>
        settings.Scroll.Interval == new ScrollOptions().Interval ? null : settings.Scroll.Interval.TotalMilliseconds;

    public static string NameOf(Alignment alignment) => alignment.ToString().ToLowerInvariant();

    public string Command()
    {
        if (settings.Outputs is not null)
            return "# The command line shows text. Single outputs need C# or curl.";
        bool looksLikeOption = settings.Text.StartsWith('-');
        return Join(
            " ",
            "latchlight show",
            When(!looksLikeOption, ForShell(settings.Text)),
            $"--part {Panel.Part}",
            When(Panel.Count > 1, $"--count {Panel.Count}"),
            When(IsStacked, $"--lines {Panel.Lines}"),
            When(HasOwnBoard, $"--board {BoardFile}"),
            When(HasOwnFont, $"--font {FontFile}"),
            When(Brightness is not null, $"--brightness {Brightness * 100:0.##}"),
            When(IsAligned, $"--align {NameOf(settings.Alignment)}"),
            When(settings.IsScrolling, ByColumn ? "--scroll --scroll-by column" : "--scroll"),
            When(settings.IsScrolling && Interval is not null, $"--interval {Interval}ms"),
            When(looksLikeOption, $"-- {ForShell(settings.Text == "-" ? "- " : settings.Text)}"));
    }

    public string Curl(string url)
    {
        ReadOnlyMemory<byte> body = Json.Document(json =>
        {
            json.WriteString(settings.Outputs is null ? "text" : "outputs", settings.Outputs ?? settings.Text);
            if (Brightness is { } brightness)
                json.WriteNumber("brightness", brightness);
            if (settings.Alignment != Alignment.Left)
                json.WriteString("align", NameOf(settings.Alignment));
            if (settings.IsScrolling)
                json.WriteBoolean("scroll", true);
        });
        return $"curl -X PUT {ForShell(url)} -d {ForShell(Encoding.UTF8.GetString(body.Span).TrimEnd())}";
    }

    public string CSharp()
    {
        return Join(
            "\n",
            When(settings.Outputs is not null, "using Latchlight.Drivers;"),
            When(IsAligned || HasOwnFont, "using Latchlight.Faces;"),
            "using Latchlight.Parts;",
            "using Latchlight.Simulation;",
            "",
            $"var panel = {PanelExpression()};",
            When(HasOwnFont, $"var font = DotFont.Load(\"{FontFile}\");"),
            $"var bench = new Bench(panel{When(HasOwnFont, ", new() { Font = font }")});",
            "",
            "// On real pins: DisplayDriver.Create(panel, PinMap.Parse(\"ROLE=LINE,...\"))",
            "using var display = bench.CreateDriver();",
            When(Brightness is not null, $"display.SetBrightness({Brightness});"),
            ShowingStatement(),
            "Console.WriteLine(bench.Face.Text);");
    }

    /// <summary>At no brightness a face is dark, though the same dots were sent.</summary>
    public string C() =>
        FirmwareCode.CArrays((settings.Brightness == 0 ? settings with { Brightness = null } : settings).Rehearse());

    private string PanelExpression()
    {
        string[] markers = [.. settings.Layout?.MarkersFor(Panel.Count).Select(ForCSharp) ?? []];
        string panel = markers.Length > 0 && Panel.Count > 1
            ? $"Panel.FromRoles(Part.Parse(\"{Panel.Part}\"), {Panel.Count}, [{string.Join(", ", markers)}])"
            : $"new Panel(\"{Panel.Part}\"{When(Panel.Count > 1, $", {Panel.Count}")})";
        string changes = Join(
            ", ",
            When(IsStacked, $"lines: {Panel.Lines}"),
            When(HasOwnBoard, $"board: Board.Load(\"{BoardFile}\")"),
            When(!HasOwnBoard && Panel.Board != Panel.Part.Board, $"board: Part.Parse(\"{Panel.Part}\").DefaultBoard"));
        return changes == "" ? panel : $"{panel}.With({changes})";
    }

    private string ShowingStatement()
    {
        if (settings.Outputs is not null)
        {
            return string.Join("\n", settings.OutputWords.Select(
                (outputs, module) => $"((M5450Display)display).ShowOutputs(0x{outputs:X}, module: {module});"));
        }

        string text = ForCSharp(settings.Text);
        string scroll = Join(
            ", ",
            "Loops = 1",
            When(ByColumn, "ByColumn = true"),
            When(Interval is not null, $"Interval = TimeSpan.FromMilliseconds({Interval})"));
        return settings.IsScrolling
            ? $"display.Scroll({text}, new() {{ {scroll} }});"
            : $"display.Show({text}{When(IsAligned, $", Alignment.{settings.Alignment}")});";
    }

    private static string? When(bool condition, string text) => condition ? text : null;

    private static string Join(string separator, params string?[] pieces) => string.Join(separator, pieces.OfType<string>());

    private static string ForShell(string text) =>
        text != "" && text.All(character => char.IsAsciiLetterOrDigit(character) || character is '.' or ':' or '/')
            ? text
            : $"'{text.Replace("'", @"'\''")}'";

    private static string ForCSharp(string text) =>
        $"\"{Printable.Of(text.Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("\n", @"\n"))}\"";
}
