namespace Latchlight.Captures.Formats.Csv;

/// <summary>A column that holds numbers or levels.</summary>
/// <param name="index">Its place in a row.</param>
/// <param name="heading">Its heading, or nothing.</param>
/// <param name="unit">Its cell in a row of units, or nothing.</param>
/// <param name="cells">Its cells in the first rows.</param>
internal sealed class CsvColumn(int index, string heading, string unit, byte[][] cells)
{
    private readonly int[] _levels = Array.ConvertAll(cells, cell => CsvNumber.LevelOf(cell));

    public int Index => index;

    /// <summary>The heading, with any unit of time from the row below it.</summary>
    public string Heading { get; } = TimeUnits.ScaleIn(unit) is null ? heading : $"{heading} {unit}".TrimStart();

    /// <summary>The heading without a unit of voltage.</summary>
    public string Name { get; } = VoltUnits.Split(heading).Name;

    /// <summary>The unit from the row of units, or else the unit of voltage or current in the heading.</summary>
    public string Unit { get; } = unit is "" ? VoltUnits.Split(heading).Unit : unit;

    public byte[][] Cells => cells;

    /// <summary>A stray value does not make a column analogue: it is damage, to be reported at its line.</summary>
    public bool HoldsLevels => _levels.Count(CsvNumber.NoLevel) <= (cells.Length <= 3 ? 0 : Math.Max(1, cells.Length / 100));

    public bool HoldsOnlyLevels => !_levels.Contains(CsvNumber.NoLevel);

    /// <summary>Whether it has more of these than of stray values. A simulated voltage may pass through exactly 1 V.</summary>
    public bool HasHighOrUnknown => _levels.Count(Change.High) + _levels.Count(Change.Unknown) > _levels.Count(CsvNumber.NoLevel);

    public bool HasFractions => Array.Exists(cells, cell => cell.AsSpan().ContainsAny(".,"u8));

    public bool IsAllUnknown => !_levels.ContainsAnyExcept(Change.Unknown);

    public bool IsAllZero => cells.Length > 1 && !_levels.ContainsAnyExcept(Change.Low);

    /// <summary>sigrok's default heading for every logic channel.</summary>
    public bool IsLabelledLogic => heading.Equals("logic", StringComparison.OrdinalIgnoreCase);

    /// <summary>Changes to or from X do not count: they mark where data ends or resumes, perhaps between two samples.</summary>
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
