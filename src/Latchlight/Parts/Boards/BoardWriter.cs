using System.Globalization;
using System.Text;

namespace Latchlight.Parts;

/// <summary>Writes a board file, laid out as a person would write it.</summary>
internal static class BoardWriter
{
    private const int CommentWidth = 100;

    public static string Write(Board board, IEnumerable<string> comments)
    {
        var text = new StringBuilder(string.Concat(comments.Select(Comment)));
        void Line(string key, object value) => text.Append(CultureInfo.InvariantCulture, $"{key} = {value}\n");

        Line("format", BoardReader.Format);
        Line("name", Quote(board.Name));
        Line("chip", Quote(board.Chip.Name));
        if (board.Colour is { } colour)
            Line("colour", Quote(colour.Name()));
        if (board.Banks.Count > 0)
            Line("banks", $"[{string.Join(", ", board.Banks)}]");
        if (board.Tails != Tails.Usual)
        {
            IEnumerable<int> numerals =
                from entry in BoardReader.TailNumerals where board.Tails.HasFlag(entry.Tail) select entry.Numeral;
            Line("tails", $"[{string.Join(", ", numerals)}]");
        }

        // A digit that has no output yet would not be read back.
        foreach (BoardDigit digit in board.Digits.Where(digit => digit.Wired != Segments.None))
        {
            text.Append("\n[[digit]]\n");
            if (digit.IsPlusMinusOne)
                Line("kind", Quote(BoardReader.PlusMinusOne));
            if (digit.Bank > 0)
                Line("bank", digit.Bank);
            foreach ((string key, Segments segment) in BoardReader.SegmentKeys)
            {
                if (digit.Outputs.TryGetValue(segment, out int output))
                    Line(key, output);
            }
        }

        foreach (BoardLamp lamp in board.Lamps)
        {
            text.Append("\n[[lamp]]\n");
            Line("name", Quote(lamp.Name));
            Line("output", lamp.Output);
            if (lamp.Bank > 0)
                Line("bank", lamp.Bank);
        }

        return text.ToString();
    }

    private static string Comment(string paragraph)
    {
        List<string> lines = ["#"];
        foreach (string word in Printable.Of(paragraph).Split(' '))
        {
            if (lines[^1].Length + word.Length >= CommentWidth)
                lines.Add("#");
            lines[^1] += $" {word}";
        }

        return string.Join('\n', lines) + "\n\n";
    }

    /// <summary>TOML spells control characters as <see cref="Printable"/> does.</summary>
    private static string Quote(string text) =>
        "\"" + Printable.Of(text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal))
        + "\"";
}
