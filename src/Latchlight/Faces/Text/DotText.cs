using Latchlight.Parts;

namespace Latchlight.Faces;

/// <summary>Lays text out on the lines of an HCMS display.</summary>
internal sealed class DotText(Panel panel)
{
    private readonly Glyph[] _cells = new Glyph[panel.Characters];
    private readonly int _width = panel.Characters / panel.Lines;

    /// <summary>Text of any length as one row of columns.</summary>
    public static byte[] ToColumns(string text, DotFont font)
    {
        text = text.ReplaceLineEndings(" ");
        var glyphs = new Glyph[font.Render(text, [])];
        font.Render(text, glyphs);
        byte[] columns = new byte[glyphs.Length * Glyph.Width];
        Copy(glyphs, columns);
        return columns;
    }

    /// <summary>
    /// Fills the columns, or leaves them alone if the text does not fit. A line feed starts a new line, and a long line wraps.
    /// </summary>
    /// <exception cref="SettingException">The font lacks a character.</exception>
    public bool TryLayOut(ReadOnlySpan<char> text, Alignment alignment, DotFont font, Span<byte> columns)
    {
        Array.Clear(_cells);
        Span<Glyph> free = _cells;
        foreach (ReadOnlySpan<char> line in text.EnumerateLines())
        {
            int length = font.Render(line, free);
            int room = LinesFor(length) * _width;
            if (room > free.Length)
                return false;
            int indent = length > _width ? 0 : alignment.Indent(_width - length);
            free[..length].CopyTo(free[indent..]);
            free[..indent].Clear();
            free = free[room..];
        }

        Copy(_cells, columns);
        return true;
    }

    /// <summary>The error for a text that <see cref="TryLayOut"/> could not fit.</summary>
    public ArgumentException WhyNot(ReadOnlySpan<char> text, DotFont font)
    {
        int lines = 0;
        foreach (ReadOnlySpan<char> line in text.EnumerateLines())
            lines += LinesFor(font.Render(line, []));
        return text.ContainsAny('\n', '\r')
            ? TextFit.TooLong($"The text needs {lines} lines of {_width} characters, and the {panel} has {panel.Lines}.")
            : TextFit.TooLong(text, font.Render(text, []), $"the {panel} has {panel.Characters}");
    }

    private int LinesFor(int characters) => Math.Max(1, (characters + _width - 1) / _width);

    private static void Copy(ReadOnlySpan<Glyph> glyphs, Span<byte> columns)
    {
        for (int column = 0; column < columns.Length; column++)
            columns[column] = glyphs[column / Glyph.Width].Column(column % Glyph.Width);
    }
}
