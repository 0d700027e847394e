using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>Finds the rows of numbers among the first lines of a file.</summary>
internal sealed class CsvTable
{
    private const int MaxColumnsInNote = 8;

    private static readonly string[] DecoderHeadings =
        ["analyzer name", "packet id", "start_time", "parity error", "decoded protocol"];

    private readonly int[] _numeric;
    private readonly int[] _filled;

    public CsvTable(TextSource source, CancellationToken cancellation)
    {
        Source = source;
        Lead = new(source, cancellation);
        List<byte[]>[] lines = [.. Lead.Lines.Select(line => line.Cells(Lead.Separator))];
        RefuseDecoderResults();
        _numeric = FindNumericColumns(lines);
        int firstGood = Array.FindIndex(lines, IsRow);
        if (_numeric.Length == 0 || firstGood < 0 || EndsInUnits)
            throw NoRows();
        if (lines[firstGood].Count > CsvLead.MaxColumns)
            throw source.Fault(Lead.Lines[firstGood].Number, Limits.TooManyChannels);

        Headings = new(lines, _numeric, firstGood, Lead.Remarks);
        FirstRow = Lead.Lines[Headings.FirstRow];
        List<byte[]>[] rows = [.. lines.Skip(Headings.FirstRow).Where(IsRow)];
        if (rows.Length == 0)
            throw NoRows();
        IsPlain = rows.Length > 1 && 2 * rows.Length > lines.Length && rows[0].Count(cell => cell.Length > 0) == _numeric.Length;
        Columns = Array.ConvertAll(
            _numeric, i => new CsvColumn(i, Headings.NameOf(i), Headings.UnitOf(i), Array.ConvertAll(rows, row => row[i])));
        _filled = [.. Enumerable.Range(0, rows.Max(row => row.Count))
            .Where(i => Array.Exists(rows, row => i < row.Count && row[i].Length > 0))];
    }

    public TextSource Source { get; }

    public CsvLead Lead { get; }

    public CsvHeadings Headings { get; }

    public CsvLine FirstRow { get; }

    public IReadOnlyList<CsvColumn> Columns { get; }

    /// <summary>Whether the file is mostly rows, with nothing but numbers in them.</summary>
    public bool IsPlain { get; }

    public bool IsFromSigrok =>
        !Lead.Remarks.IsFromDSView && (Lead.Remarks.IsFromSigrok || Columns.Any(column => column.IsLabelledLogic));

    /// <summary>Whether the file stops after an oscilloscope's row of units.</summary>
    private bool EndsInUnits => Lead.Lines is [.., var last] && last.Bytes.AsSpan().IndexOf(",Volt"u8) > 0;

    /// <summary>A note that names the columns that are not read, if there are any.</summary>
    /// <param name="used">The columns that are read.</param>
    /// <param name="wanted">What those hold, such as <c>voltages</c>.</param>
    public IEnumerable<string> NoteOtherColumns(IEnumerable<int> used, string wanted)
    {
        string[] others = [.. _filled.Except(used)
            .Select(i => Headings.NameOf(i) is { Length: > 0 } name ? $"{i + 1} ({Printable.Quote(name)})" : $"{i + 1}")];
        string list = string.Join(", ", others.Take(MaxColumnsInNote))
            + (others.Length > MaxColumnsInNote ? $" and {others.Length - MaxColumnsInNote} more" : "");
        if (others.Length == 1)
            yield return $"Column {list} is left out, because it does not hold {wanted}.";
        else if (others.Length > 1)
            yield return $"Columns {list} are left out, because they do not hold {wanted}.";
    }

    /// <summary>The columns with a number in at least half of the lines that have any number.</summary>
    private static int[] FindNumericColumns(List<byte[]>[] allLines)
    {
        // The last line may be cut off.
        List<byte[]>[] lines = Array.FindAll(allLines, cells => cells.Exists(CsvCell.IsNumeric));
        lines = lines.Length > 2 ? lines[..^1] : lines;

        // Prose has numbers too, but in few of its lines.
        bool isTable = lines.Length > 0 && (allLines.Length < 200 || lines.Length >= allLines.Length / 4);
        return isTable ? [.. Enumerable.Range(0, lines.Max(cells => cells.Count)).Where(IsNumeric)] : [];

        bool IsNumeric(int column)
        {
            byte[][] numbers =
                [.. lines.Where(cells => column < cells.Count).Select(cells => cells[column]).Where(CsvCell.IsNumeric)];

            // The column of a protocol decoder in WaveForms holds X until the first word is decoded.
            bool isDecoder = lines.Length - numbers.Length > 3 && Array.TrueForAll(numbers, cell => cell is [(byte)'X']);
            return 2 * numbers.Length >= lines.Length && !isDecoder;
        }
    }

    private bool IsRow(List<byte[]> cells) => Array.TrueForAll(_numeric, i => i < cells.Count && CsvCell.IsNumeric(cells[i]));

    private void RefuseDecoderResults()
    {
        foreach ((int index, CsvLine line) in Lead.Lines.Take(20).Index())
        {
            string text = TextFile.Decode(line.Bytes);
            bool isSigrokAnnotation = index == 0
                && text.Split(' ').Take(2).Any(word => word is [_, .., '-', >= '1' and <= '9', ':']);
            if (isSigrokAnnotation || DecoderHeadings.Any(heading => text.Contains(heading, StringComparison.OrdinalIgnoreCase)))
                throw Source.Fault(line.Number, Advice.DecoderResults);
        }
    }

    private InputException NoRows()
    {
        bool hasHeadings = Lead.Remarks.IsFromSigrok || Lead.Remarks.IsFromDSView
            || (Lead.Lines is [var only] && only.Bytes.StartsWith("Time"u8) && only.Bytes.ContainsAny(",;\t"u8))
            || EndsInUnits;
        return new(Source.Name, null, hasHeadings ? Advice.NoSamples : Advice.NoCapture);
    }
}
