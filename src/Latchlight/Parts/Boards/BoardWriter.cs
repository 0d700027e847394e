using System.Globalization;
using System.Text;

namespace Latchlight.Parts;

/// <summary>Writes a board file, laid out as a person would write it.</summary>
internal static class BoardWriter
{
    public static string Write(Board board)
    {
        var text = new StringBuilder();
        void Line(string key, object value) => text.Append(CultureInfo.InvariantCulture, $"{key} = {value}\n");

        Line("format", BoardReader.Format);
        Line("name", Quote(board.Name));
        Line("chip", Quote(board.Chip.Name));
        if (board.Colour is { } colour)
            Line("colour", Quote(colour.Name()));
        if (board.Banks.Count > 0)
            Line("banks", $"[{string.Join(", ", board.Banks)}]");

        foreach (BoardDigit digit in board.Digits)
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

    /// <summary>TOML spells control characters as <see cref="Printable"/> does.</summary>
    private static string Quote(string text) =>
        "\"" + Printable.Of(text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal))
        + "\"";
}
