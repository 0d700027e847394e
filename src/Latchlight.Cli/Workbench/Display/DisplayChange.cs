using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Cli.Workbench;

/// <summary>
/// Reads the body of <c>PUT /api/display</c>. What it leaves out stays as it is, except that new text stands still.
/// </summary>
internal sealed class DisplayChange(Fields fields, DisplaySettings initial)
{
    public static readonly string[] Keys =
        ["text", "brightness", "align", "scroll", "scroll_by", "interval_ms", "outputs", "part", "count", "board", "glyphs"];

    public DisplaySettings Apply(DisplaySettings before)
    {
        if (fields.Keys.Count == 0)
            throw new ArgumentException("The body changes nothing. Give 'text' or 'brightness'.");

        Panel panel = ReadPanel(before.Panel);
        bool keepsContent = !fields.Has("text") && !fields.Has("outputs");
        DisplaySettings next = WithGlyphs(before) with
        {
            Panel = panel,
            Text = fields.Text("text") ?? before.Text,
            Outputs = ReadOutputs(panel) ?? (keepsContent && panel == before.Panel ? before.Outputs : null),
            Brightness = fields.Number("brightness", 0, 1) ?? before.Brightness,
            Alignment = ReadAlignment() ?? before.Alignment,
            Scroll = before.Scroll with
            {
                Interval = ReadInterval() ?? before.Scroll.Interval,
                ByColumn = ReadByColumn() ?? before.Scroll.ByColumn,
            },
            IsScrolling = false,
        };
        next = next with { IsScrolling = (ReadScroll(next) ?? (keepsContent && before.IsScrolling)) && next.Outputs is null };

        // Another part often lacks the room or the letters for the old text.
        return keepsContent && panel != before.Panel && !next.CanBeShown() ? next.WithGreeting() : next;
    }

    private Panel ReadPanel(Panel before)
    {
        Board? board = BoardJson.ReadToml(fields);
        Part part = fields.Text("part") is { } name ? Part.Parse(name) : board?.Chip ?? before.Part;
        bool isSamePart = part.Equals(before.Part) && board is null;
        int count = fields.Whole("count", 1, Limits.Count) ?? (isSamePart ? before.Count : 1);
        return isSamePart && count == before.Count ? before
            : board is null && part.Equals(initial.Panel.Part) && count == initial.Panel.Count ? initial.Panel
            : PartRoutes.WithDigits(new(part, count) { Board = isSamePart ? before.Board : board });
    }

    private DisplaySettings WithGlyphs(DisplaySettings before)
    {
        if (GlyphJson.Read(fields) is not { } glyphs)
            return before;
        var font = DotFont.Create(initial.Font.Name, [.. initial.Font.Glyphs, .. glyphs]);
        return before with { Driver = glyphs.Count == 0 ? initial.Driver : initial.Driver with { Font = font } };
    }

    private string? ReadOutputs(Panel panel)
    {
        int length = panel.Part.Outputs * panel.Count;
        return fields.Text("outputs", int.MaxValue) switch
        {
            null => null,
            _ when length == 0 => throw new ArgumentException($"The {panel.Part} has no outputs to set. Give 'text'."),
            _ when fields.Has("text") => throw new ArgumentException("'text' and 'outputs' are both given. Give one."),
            var bits when bits.Length > length || bits.AsSpan().ContainsAnyExcept('0', '1') =>
                throw fields.Wrong("outputs", $"up to {length} of 0 and 1, output 1 first"),
            var bits => bits.PadRight(length, '0'),
        };
    }

    private Alignment? ReadAlignment() => fields.Text("align") switch
    {
        null => null,
        "left" => Alignment.Left,
        "centre" or "center" => Alignment.Centre,
        "right" => Alignment.Right,
        _ => throw fields.Wrong("align", "left, centre or right"),
    };

    private TimeSpan? ReadInterval() =>
        fields.Number("interval_ms", 50, 10_000) is { } time ? TimeSpan.FromMilliseconds(time) : null;

    private bool? ReadByColumn() => fields.Text("scroll_by") switch
    {
        null => null,
        "character" => false,
        "column" => true,
        _ => throw fields.Wrong("scroll_by", "character or column"),
    };

    private bool? ReadScroll(DisplaySettings still) =>
        !fields.IsText("scroll") ? fields.Flag("scroll")
        : fields.Text("scroll") == "auto" ? !still.CanBeShown()
        : throw fields.Wrong("scroll", "true, false or \"auto\"");
}
