namespace Latchlight.Captures.Formats.Csv;

/// <summary>The cells of one row, without their quotes and the spaces round them.</summary>
/// <remarks>No cell of a capture holds a line break, so a file can be cut at any line and its pieces read side by side.</remarks>
internal ref struct CsvCells(ReadOnlySpan<byte> row, byte separator)
{
    private readonly ReadOnlySpan<byte> _row = row;
    private int _position;

    public ReadOnlySpan<byte> Current { get; private set; }

    public readonly CsvCells GetEnumerator() => this;

    public bool MoveNext()
    {
        ReadOnlySpan<byte> row = _row;
        int start = _position;
        if (start > row.Length)
            return false;
        while (start < row.Length && row[start] == ' ')
            start++;

        int end = start;
        bool isQuoted = start < row.Length && row[start] == '"';
        for (bool isInside = false; end < row.Length && (isInside || row[end] != separator); end++)
            isInside ^= isQuoted && row[end] == '"';
        _position = end + 1;

        while (end > start && row[end - 1] <= ' ')
            end--;
        Current = isQuoted && end - start >= 2 && row[end - 1] == '"'
            ? row[(start + 1)..(end - 1)].Trim((byte)' ')
            : row[start..end];
        return true;
    }
}
