namespace Latchlight.Captures.Formats.Csv;

/// <summary>What can be wrong with the rows of a table, whether of levels or of voltages.</summary>
internal static class CsvFaults
{
    public const string LostDigits =
        "most rows share their time with others, so the times have lost digits. Use the original export.";

    public static readonly string OverlongRow = $"a line is longer than {Limits.TokenBytes >> 20} MiB, which is the limit.";

    public static string TooFewCells(ReadOnlySpan<byte> line, int found, int wanted) =>
        $"the row {CsvCell.Quote(line)} has {found} of its {wanted} columns.";

    public static string WrongCell(int column, ReadOnlySpan<byte> cell, string expected) =>
        $"column {column + 1} holds {CsvCell.Quote(cell)}, where {expected} should be.";

    public static string RunsBackwards(ReadOnlySpan<byte> line) =>
        $"time runs backwards at the row {CsvCell.Quote(line)}. If the rows were sorted or joined, use the original export.";
}
