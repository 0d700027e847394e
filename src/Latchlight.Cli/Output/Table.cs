using System.Text;

namespace Latchlight.Cli.Output;

/// <summary>Plain columns, which read the same on a screen and in a pipe.</summary>
internal static class Table
{
    /// <summary>One very long cell must not push every other row across the screen.</summary>
    private const int MaxColumnWidth = 56;

    /// <summary>Writes a table. The rows are enumerated twice, so that a huge table is never held in memory.</summary>
    public static void Write(TextWriter text, string[] headings, IEnumerable<string[]> rows)
    {
        int[] widths = [.. headings.Select(heading => heading.Length)];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < widths.Length; column++)
                widths[column] = Math.Max(widths[column], Math.Min(row[column].Length, MaxColumnWidth));
        }

        foreach (string[][] block in rows.Prepend(headings).Chunk(256))
        {
            var lines = new StringBuilder();
            foreach (string[] row in block)
            {
                lines.Append(string.Join("  ", row.Select((cell, column) => Printable.Of(cell).PadRight(widths[column])))
                    .TrimEnd()).Append('\n');
            }

            text.Write(lines.ToString());
        }
    }
}
