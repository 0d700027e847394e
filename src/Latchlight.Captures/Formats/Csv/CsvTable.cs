using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>A column that holds numbers or levels.</summary>
/// <param name="Index">Its place in a row.</param>
/// <param name="Heading">Its heading with any unit from the row below, or nothing.</param>
/// <param name="Cells">Its cells in the first rows.</param>
internal sealed record CsvColumn(int Index, string Heading, byte[][] Cells)
{
    /// <summary>A stray value does not make a column analogue: it is damage, to be reported at its line.</summary>
    public bool HoldsLevels { get; } = Cells.Count(cell => CsvNumber.LevelOf(cell) == CsvNumber.NoLevel) is var strays
        && (strays == 0 || (strays <= Math.Max(1, Cells.Length / 100) && Cells.Length > 3));
}

/// <summary>Finds the rows of numbers among the first lines of a file, and the headings above them.</summary>
internal sealed class CsvTable
{
    private static readonly string[] DecoderHeadings = ["analyzer name", "packet id", "start_time", "parity error", "decoded protocol"];

    private readonly TextSource _source;
    private readonly CsvLead _lead;
    private readonly List<byte[]>[] _cells;
    private readonly int[] _numeric;

    public CsvTable(TextSource source, CsvLead lead)
    {
        _source = source;
        _lead = lead;
        _cells = [.. lead.Lines.Select(line => line.Cells(lead.Separator))];
        RefuseDecoderResults();
        _numeric = FindNumericColumns();
        int first = Array.FindIndex(_cells, IsRow);
        if (_numeric.Length == 0 || first < 0)
            throw NoRows();
        if (_cells[first].Count > CsvLead.MostColumns)
            throw source.Fault(lead.Lines[first].Number, Limits.TooManyChannels);

        string[] headings = FindHeadings(ref first);
        FirstRow = lead.Lines[first];
        List<byte[]>[] rows = [.. _cells.Skip(first).Where(IsRow)];
        if (rows.Length == 0)
            throw NoRows();
        IsPlain = rows.Length > 1 && 2 * rows.Length > _cells.Length && rows[0].Count(cell => cell.Length > 0) == _numeric.Length;
        Columns = [.. _numeric.Select(i => new CsvColumn(i, headings.ElementAtOrDefault(i) ?? "", Array.ConvertAll(rows, row => row[i])))];
    }

    public CsvLine FirstRow { get; }

    public IReadOnlyList<CsvColumn> Columns { get; }

    /// <summary>Whether the file is mostly rows, with nothing but numbers in them.</summary>
    public bool IsPlain { get; }

    private static bool IsNumeric(byte[] cell) =>
        CsvNumber.LevelOf(cell) != CsvNumber.NoLevel || CsvLead.IsTime(cell) || PackedLevels.HasPrefix(cell);

    private static string TextOf(byte[] cell) => TextFile.Decode(cell).Replace("\"\"", "\"", StringComparison.Ordinal);

    private static bool NamesTime(byte[] cell) => !IsNumeric(cell) && TimeUnits.NamesTime(TextOf(cell));

    private static bool IsUnit(string text) => text.Trim('[', ']', '(', ')') is var unit && (unit is "" or "-" || TimeUnits.ScaleOf(unit) is not null);

    private bool IsRow(List<byte[]> cells) => Array.TrueForAll(_numeric, i => i < cells.Count && IsNumeric(cells[i]));

    /// <summary>Those with a number in at least half of the lines that have any, leaving out a last line that may be cut off.</summary>
    private int[] FindNumericColumns()
    {
        bool[][] lines = [.. _cells.Select(cells => cells.Select(IsNumeric).ToArray()).Where(line => line.Contains(true))];
        lines = lines.Length > 2 ? lines[..^1] : lines;
        int[] counts = new int[CsvLead.MostColumns + 1];
        foreach (bool[] line in lines)
        {
            for (int i = 0; i < line.Length; i++)
                counts[i] += line[i] ? 1 : 0;
        }

        // Prose has numbers too, but in few of its lines.
        bool isTable = lines.Length > 0 && (_cells.Length < 200 || lines.Length >= _cells.Length / 4);
        return isTable ? [.. Enumerable.Range(0, counts.Length).Where(i => 2 * counts[i] >= lines.Length)] : [];
    }

    private string[] FindHeadings(ref int firstRow)
    {
        string[] TextsAt(int line) => [.. _cells[line].Select(TextOf)];

        // Channels are often named by numbers.
        string[] top = [.. TextsAt(firstRow).Where(text => text.Length > 0)];
        if (top.Length > 0 && firstRow + 1 < _cells.Length && (top.SequenceEqual(_lead.Remarks.Names)
            || (top.Length > 2 && top.Index().All(text => text.Item == $"{text.Index}"))))
        {
            return TextsAt(firstRow++);
        }

        List<int> above = [.. Enumerable.Range(0, firstRow).Where(line => _cells[line].Count > _numeric[^1]
            && _numeric.Count(i => _cells[line][i].Length > 0) >= Math.Max(1, _numeric.Length - 1))];
        int? units = firstRow > 1 && above.Contains(firstRow - 2) && TextsAt(firstRow - 1).All(IsUnit) ? firstRow - 1 : null;
        if (units is { } unitsLine)
            above.Remove(unitsLine);

        // A damaged first row must not pass for the headings. Counting it as a row gets it reported.
        while (above is [.., _, var last] && _cells[last].Exists(IsNumeric) && !_cells[last].Exists(NamesTime))
            above.Remove(firstRow = last);
        if (above is not [.., var headingLine])
            return [];

        // Rows that fit so badly that they were passed over are damaged too.
        for (int line = firstRow - 1; line > headingLine; line--)
            firstRow = _cells[line].Exists(IsNumeric) ? line : firstRow;
        string[] unitTexts = units is { } row ? TextsAt(row) : [];
        return [.. TextsAt(headingLine).Select((text, i) => TimeUnits.ScaleIn(unitTexts.ElementAtOrDefault(i) ?? "") is null ? text : $"{text} {unitTexts[i]}")];
    }

    private void RefuseDecoderResults()
    {
        foreach ((int index, CsvLine line) in _lead.Lines.Take(20).Index())
        {
            string text = TextFile.Decode(line.Bytes);
            bool isSigrokAnnotation = index == 0 && text.Split(' ').Take(2).Any(word => word is [_, .., '-', >= '1' and <= '9', ':']);
            if (isSigrokAnnotation || DecoderHeadings.Any(heading => text.Contains(heading, StringComparison.OrdinalIgnoreCase)))
                throw _source.Fault(line.Number, Advice.DecoderResults);
        }
    }

    private InputException NoRows()
    {
        bool hasHeadings = _lead.Remarks.IsFromSigrok || _lead.Remarks.IsFromDSView
            || (_lead.Lines is [var only] && only.Bytes.AsSpan().StartsWith("Time"u8) && only.Bytes.AsSpan().ContainsAny(",;\t"u8));
        return new(_source.Name, null, hasHeadings ? Advice.NoSamples : Advice.NoCapture);
    }
}
