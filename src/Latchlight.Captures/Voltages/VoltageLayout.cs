using Latchlight.Captures.Formats;
using Latchlight.Captures.Formats.Csv;
using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Voltages;

/// <summary>Which column of an oscilloscope's table is the time, and which hold voltages. It serves every maker.</summary>
internal sealed class VoltageLayout
{
    private const int MinRowsForPattern = 8;
    private const int MaxIdleBytes = 64 << 20;

    private VoltageLayout(CsvTable table, CsvColumn? time, List<CsvColumn> columns, double? givenHertz)
    {
        if (columns.Count > Limits.VoltageChannels)
            throw table.Source.Fault(table.FirstRow.Number, Limits.TooManyVoltages);
        if (columns.Exists(column => column.Name.Length > Limits.NameBytes))
            throw new InputException(table.Source.Name, "the headings", Limits.OverlongName);
        if (time is not null && table.Headings.Hertz is null && HasUnknownUnit(time))
        {
            throw new InputException(table.Source.Name, "the headings",
                $"{Printable.Quote(time.Unit)} is not known as a unit of time. Change it to s, ms, us or ns.");
        }

        Table = table;
        Columns = columns;
        RowHertz = givenHertz ?? table.Headings.Hertz ?? table.Lead.Remarks.Hertz;
        Time = time is null ? null : new(time, sigrokHertz: null, RowHertz, isChange: new bool[time.Cells.Length]);
    }

    public CsvTable Table { get; }

    /// <summary>The columns of voltages.</summary>
    public IReadOnlyList<CsvColumn> Columns { get; }

    /// <summary>Null where the rows are not even numbered.</summary>
    public CsvTimeColumn? Time { get; }

    /// <summary>Whether the rows are timed by their numbers and <see cref="RowHertz"/>.</summary>
    public bool CountsRows => Time is not { CountsSamples: false };

    /// <summary>The sample rate that was given or stated.</summary>
    public double? RowHertz { get; }

    /// <summary>The layout of a table of voltages. Null for a table of logic levels, and for one that is no capture.</summary>
    public static VoltageLayout? Find(CsvTable table, double? givenHertz, CancellationToken cancellation)
    {
        CsvColumn? time = FindTime(table.Columns);
        List<CsvColumn> others = [.. table.Columns.Where(column => column != time)];
        if (table.IsFromSigrok || PackedLevels.Find(others).Count > 0 || others.Exists(IsCertainlyLogic))
            return null;

        List<CsvColumn> columns = others.FindAll(MayHoldVoltages);
        bool statesVolts = columns.Exists(column => VoltUnits.IsUnit(column.Unit) || column.Cells[0] is [.., (byte)'V']);
        bool isTimed = time is not null && (TimeUnits.NamesTime(time.Heading) || !IsRowNumber(time));
        if (columns.Count == 0 || !(statesVolts || isTimed))
            return null;
        if (statesVolts)
            return new(table, time, columns, givenHertz);

        // A protocol decoder's results are whole numbers at uneven times.
        bool isAnalogue = columns.Exists(column => !column.HoldsOnlyLevels && (column.HasFractions || IsEvenlySpaced(time!)));
        isAnalogue = FirstMoveIsAnalogue(table, columns.FindAll(column => column.IsAllZero), cancellation) ?? isAnalogue;
        return isAnalogue ? new(table, time, columns, givenHertz) : null;
    }

    private static CsvColumn? FindTime(IReadOnlyList<CsvColumn> columns)
    {
        List<CsvColumn> candidates = [.. columns.Where(column => !VoltUnits.IsUnit(column.Unit))];
        return candidates.Where(IsHeadedAsTime).MinBy(column => TimeUnits.CountsSamples(column.Heading))
            ?? candidates.Where(IsEvenlySpaced).MinBy(IsRowNumber);
    }

    private static bool IsHeadedAsTime(CsvColumn column) =>
        TimeUnits.NamesTime(column.Heading) || (column.Index == 0 && column.Name is "X" or "x-axis" && !column.HoldsLevels);

    private static bool HasUnknownUnit(CsvColumn time) =>
        time.Unit.ToLowerInvariant() is not ("" or "-" or "sequence" or "x") && !TimeUnits.NamesTime(time.Unit);

    private static bool IsCertainlyLogic(CsvColumn column) =>
        column.HoldsLevels && column.HasHighOrUnknown && !VoltUnits.IsUnit(column.Unit);

    private static bool MayHoldVoltages(CsvColumn column)
    {
        if (VoltUnits.IsUnit(column.Unit))
            return true;
        bool hasOtherUnit = column.Unit.ToLowerInvariant() is not ("" or "-" or "value");
        return !hasOtherUnit && !IsRowNumber(column) && !(IsHeadedAsTime(column) && IsEvenlySpaced(column))
            && Array.TrueForAll(column.Cells, cell => VoltUnits.TryParse(cell, 1, out _));
    }

    private static bool IsEvenlySpaced(CsvColumn column) =>
        Gaps(column) is { Length: >= MinRowsForPattern } gaps && gaps.Min() > 0 && gaps.Max() < 3 * gaps.Min();

    private static bool IsRowNumber(CsvColumn column) =>
        Gaps(column) is { Length: >= MinRowsForPattern } gaps && Array.TrueForAll(gaps, gap => gap == 1_000_000_000_000);

    private static Int128[] Gaps(CsvColumn column)
    {
        Int128[] values = column.Values(TimeUnits.Seconds, isWhole: false);
        return [.. values.Zip(values.Skip(1), (earlier, later) => later - earlier)];
    }

    /// <summary>
    /// A column with no unit that begins with thousands of zeros may be either logic or a simulated voltage, so read on until
    /// one moves. Null if none does.
    /// </summary>
    private static bool? FirstMoveIsAnalogue(CsvTable table, List<CsvColumn> idle, CancellationToken cancellation)
    {
        if (idle.Count == 0 || !table.Lead.HasMore)
            return null;
        using var cursor = new TextCursor(table.Source, TextBreak.Line, cancellation);
        HashSet<int> columns = [.. idle.Select(column => column.Index)];
        while (cursor.Next(MaxIdleBytes) is { IsEmpty: false } line && !cursor.IsOverlong)
        {
            int column = 0;
            foreach (ReadOnlySpan<byte> cell in new CsvCells(line, table.Lead.Separator))
            {
                if (!columns.Contains(column++) || cursor.Line < table.FirstRow.Number)
                    continue;
                int level = CsvNumber.LevelOf(cell);
                if (level != Change.Low)
                    return level == CsvNumber.NoLevel && VoltUnits.TryParse(cell, 1, out float volts) && !float.IsNaN(volts);
            }
        }

        return null;
    }
}
