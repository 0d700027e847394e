namespace Latchlight.Captures.Formats.Csv;

/// <summary>Says what one cell holds.</summary>
internal static class CsvCell
{
    public static bool IsTime(ReadOnlySpan<byte> cell) =>
        CsvNumber.TryParse(cell, 0, isWhole: false, out _) || IsoTime.TryParse(cell, out _);

    public static bool IsNumeric(byte[] cell) => CsvNumber.LevelOf(cell) != CsvNumber.NoLevel || IsTime(cell)
        || PackedLevels.HasPrefix(cell) || (VoltUnits.TryParse(cell, 1, out float volts) && !float.IsNaN(volts));

    public static string TextOf(byte[] cell) => TextFile.Decode(cell).Replace("\"\"", "\"", StringComparison.Ordinal);

    public static string Quote(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty ? "an empty cell" : Printable.Quote(TextFile.Decode(cell));
}
