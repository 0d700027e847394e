using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>Finds the rows of numbers among the first lines of a file, and the headings above them.</summary>
internal sealed class CsvTable
{
    private static readonly string[] DecoderHeadings =
        ["analyzer name", "packet id", "start_time", "parity error", "decoded protocol"];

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

        (string[] headings, first) = FindHeadings(first);
        FirstRow = lead.Lines[first];
        List<byte[]>[] rows = [.. _cells.Skip(first).Where(IsRow)];
        if (rows.Length == 0)
            throw NoRows();
        IsPlain = rows.Length > 1 && 2 * rows.Length > _cells.Length && rows[0].Count(cell => cell.Length > 0) == _numeric.Length;
        Columns = Array.ConvertAll(
            _numeric, i => new CsvColumn(i, headings.ElementAtOrDefault(i) ?? "", Array.ConvertAll(rows, row => row[i])));
    }

    public CsvLine FirstRow { get; }

    public IReadOnlyList<CsvColumn> Columns { get; }

    /// <summary>Whether the file is mostly rows, with nothing but numbers in them.</summary>
    public bool IsPlain { get; }

    private static bool IsNumeric(byte[] cell) =>
        CsvNumber.LevelOf(cell) != CsvNumber.NoLevel || CsvLead.IsTime(cell) || PackedLevels.HasPrefix(cell);

    private static string TextOf(byte[] cell) => TextFile.Decode(cell).Replace("\"\"", "\"", StringComparison.Ordinal);

    private static bool NamesTime(byte[] cell) => !IsNumeric(cell) && TimeUnits.NamesTime(TextOf(cell));

    private static bool IsUnit(string text) =>
        text.Trim('[', ']', '(', ')') is var unit && (unit is "" or "-" || TimeUnits.ScaleOf(unit) is not null);

    private bool IsRow(List<byte[]> cells) => Array.TrueForAll(_numeric, i => i < cells.Count && IsNumeric(cells[i]));

    /// <summary>
    /// Those with a number in at least half of the lines that have any, leaving out a last line that may be cut off.
    /// </summary>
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

    /// <summary>The headings, if there are any, and the line on which the rows begin.</summary>
    /// <param name="firstGood">The first line that reads as a row.</param>
    private (string[] Headings, int FirstRow) FindHeadings(int firstGood)
    {
        if (firstGood + 1 < _cells.Length && NamesChannelsByNumber(firstGood))
            return (TextsAt(firstGood), firstGood + 1);

        List<int> above = [.. Enumerable.Range(0, firstGood).Where(FillsColumns)];
        string[] units = above.Contains(firstGood - 2) && TextsAt(firstGood - 1).All(IsUnit) ? TextsAt(firstGood - 1) : [];
        if (units.Length > 0)
            above.Remove(firstGood - 1);

        // A damaged first row must neither pass for the headings nor be dropped. Counting it as a row gets it reported.
        while (above is [.., _, var last] && _cells[last].Exists(IsNumeric) && !_cells[last].Exists(NamesTime))
            above.RemoveAt(above.Count - 1);
        if (above is not [.., var line])
            return ([], firstGood);
        return ([.. TextsAt(line).Select(WithUnit)], Array.FindIndex(_cells, line + 1, cells => cells.Exists(IsNumeric)));

        string WithUnit(string heading, int column) =>
            column < units.Length && TimeUnits.ScaleIn(units[column]) is not null ? $"{heading} {units[column]}" : heading;
    }

    private string[] TextsAt(int line) => [.. _cells[line].Select(TextOf)];

    private bool NamesChannelsByNumber(int line)
    {
        string[] texts = [.. TextsAt(line).Where(text => text.Length > 0)];
        return texts.SequenceEqual(_lead.Remarks.Names)
            || (texts.Length > 2 && texts.Index().All(text => text.Item == $"{text.Index}"));
    }

    /// <summary>A title does not. Headings do, though an index column may have none.</summary>
    private bool FillsColumns(int line) => _cells[line].Count > _numeric[^1]
        && _numeric.Count(i => _cells[line][i].Length > 0) >= Math.Max(1, _numeric.Length - 1);

    private void RefuseDecoderResults()
    {
        foreach ((int index, CsvLine line) in _lead.Lines.Take(20).Index())
        {
            string text = TextFile.Decode(line.Bytes);
            bool isSigrokAnnotation = index == 0
                && text.Split(' ').Take(2).Any(word => word is [_, .., '-', >= '1' and <= '9', ':']);
            if (isSigrokAnnotation || DecoderHeadings.Any(heading => text.Contains(heading, StringComparison.OrdinalIgnoreCase)))
                throw _source.Fault(line.Number, Advice.DecoderResults);
        }
    }

    private InputException NoRows()
    {
        bool hasHeadings = _lead.Remarks.IsFromSigrok || _lead.Remarks.IsFromDSView
            || (_lead.Lines is [var only] && only.Bytes.StartsWith("Time"u8) && only.Bytes.ContainsAny(",;\t"u8));
        return new(_source.Name, null, hasHeadings ? Advice.NoSamples : Advice.NoCapture);
    }
}
