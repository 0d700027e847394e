using Latchlight.Captures;
using Latchlight.Parts;

namespace Latchlight.Cli.Output;

/// <summary>A board that was worked out from traffic, for a person to read.</summary>
internal static class MapText
{
    private static readonly Segments[] Columns =
        [Segments.A, Segments.B, Segments.C, Segments.D, Segments.E, Segments.F, Segments.G, Segments.Point, Segments.Colon];

    public static void Write(Terminal terminal, BoardMap map, string path)
    {
        Board board = map.Board;
        void Paragraph(string text) => terminal.Out.WriteLine(FindingsText.Wrap(terminal, text));

        if (board.Digits.Count > 0)
        {
            WriteDigits(terminal.Out, board);
            Paragraph($"Last shown: \"{map.LastText}\"");
        }

        if (board.Banks.Count > 0)
            Paragraph($"Bank switches: {string.Join(", ", board.Banks)}");
        if (board.Lamps.Count > 0)
            Paragraph($"Lamps: {string.Join(", ", board.Lamps.Select(lamp => lamp.Output).Distinct().Order())}");
        foreach (string note in map.Notes)
            Paragraph(note);
        foreach (OpenPoint point in map.OpenPoints)
        {
            string message = terminal.Options.Advise(point.Message, point.Remedy);
            terminal.Out.WriteLine($"\nunsure\n{FindingsText.Wrap(terminal, message, "  ")}");
        }

        terminal.Out.WriteLine();
        string guesses = map.OpenPoints.Count == 0 ? "" : ", with these guesses";
        Paragraph($"Wrote {path}{guesses}. Give it to decode or show with --board.");
    }

    /// <summary>Says where the text of a bare chip's states comes from, or why they have none.</summary>
    public static void WriteHint(Terminal terminal, BoardMap? map)
    {
        if (map is not { Board.Digits.Count: > 0 })
            return;
        terminal.Note(map.IsTextSure
            ? "the text comes from a wiring that was worked out from the traffic. \"latchlight map\" saves it as a board file."
            : "the outputs seem to form digits, but their wiring is not sure. \"latchlight map\" gives its best guess.");
    }

    private static void WriteDigits(TextWriter text, Board board)
    {
        Segments[] columns =
            [.. Columns.Where(column => column < Segments.Point || board.Digits.Any(digit => (digit.Wired & column) != 0))];
        string[] bankHeading = board.Banks.Count > 0 ? ["Bank"] : [];
        string[] Row(BoardDigit digit, int index) =>
        [
            $"{index + 1}",
            .. bankHeading.Select(_ => digit.Bank > 0 ? $"{digit.Bank}" : "-"),
            .. columns.Select(column => string.Join(
                ", ", digit.Outputs.Where(pair => (pair.Key & column) != 0).Select(pair => $"{pair.Value}").DefaultIfEmpty("-"))),
        ];

        text.WriteLine($"The outputs of the {board.Chip}, by digit from the left:\n");
        Table.Write(text, ["Digit", .. bankHeading, .. columns.Select(column => $"{column}")], board.Digits.Select(Row));
        text.WriteLine();
    }
}
