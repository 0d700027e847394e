namespace Latchlight.Captures.Formats.Csv;

/// <summary>A column that holds numbers or levels.</summary>
/// <param name="index">Its place in a row.</param>
/// <param name="heading">Its heading with any unit from the row below, or nothing.</param>
/// <param name="cells">Its cells in the first rows.</param>
internal sealed class CsvColumn(int index, string heading, byte[][] cells)
{
    private readonly int[] _levels = Array.ConvertAll(cells, cell => CsvNumber.LevelOf(cell));

    public int Index => index;

    public string Heading => heading;

    public byte[][] Cells => cells;

    /// <summary>A stray value does not make a column analogue: it is damage, to be reported at its line.</summary>
    public bool HoldsLevels => _levels.Count(CsvNumber.NoLevel) <= (cells.Length <= 3 ? 0 : Math.Max(1, cells.Length / 100));

    public bool IsAllZero => cells.Length > 1 && !_levels.ContainsAnyExcept(Change.Low);

    /// <summary>sigrok's default heading for every logic channel.</summary>
    public bool IsLabelledLogic => heading.Equals("logic", StringComparison.OrdinalIgnoreCase);

    /// <summary>A change to or from X is none: it marks where data ends or resumes, which may be between two samples.</summary>
    public bool ChangesAt(int row) => row > 0 && !cells[row].AsSpan().SequenceEqual(cells[row - 1])
        && _levels[row] != Change.Unknown && _levels[row - 1] != Change.Unknown;

    /// <summary>Each cell as <see cref="CsvNumber.TryParse"/> reads it, or as a date.</summary>
    public Int128[] Values(int scale, bool isWhole) => Array.ConvertAll(cells, cell =>
        IsoTime.TryParse(cell, out Int128 value) || CsvNumber.TryParse(cell, scale, isWhole, out value) ? value : 0);

    public bool NeverFalls(bool isWhole = false)
    {
        Int128[] values = Values(TimeUnits.Seconds, isWhole);
        return values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);
    }
}
