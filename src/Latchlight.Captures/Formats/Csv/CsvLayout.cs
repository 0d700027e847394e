using System.Globalization;
using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>Which column of a table is the time, and which are channels. A channel's signal is its column.</summary>
internal sealed class CsvLayout
{
    private const string SigrokLabel = "logic";

    public CsvLayout(TextSource source, double? rateOverride, CancellationToken cancellation)
    {
        var lead = new CsvLead(source, cancellation);
        var table = new CsvTable(source, lead);
        CsvRemarks remarks = lead.Remarks;
        Separator = lead.Separator;
        FirstRow = table.FirstRow;

        bool isSigrok = !remarks.IsFromDSView && (remarks.IsFromSigrok || table.Columns.Any(IsLabelledLogic));
        CsvColumn? time = FindTime(table.Columns, isSigrok ? remarks.Names.Length : 0);
        if (!isSigrok && !table.IsPlain && !TimeUnits.NamesTime(time?.Heading ?? ""))
            throw new InputException(source.Name, null, Advice.NoCapture);

        List<CsvColumn> others = [.. table.Columns.Where(column => column != time)];
        Format = remarks.IsFromDSView ? "dsview-csv" : isSigrok || time is null ? "sigrok-csv" : "saleae-csv";
        if (others is [var only] && PackedLevels.StyleOf(only.Heading) is { } style)
        {
            Packed = (only.Index, style);
            Channels = [.. Enumerable.Range(0, PackedLevels.Channels).Select(bit => new Channel(bit, bit, $"Channel {bit}"))];
        }
        else
        {
            Channels = NameChannels(others, isSigrok ? remarks.Names : [], Format == "sigrok-csv" ? "D" : "Channel ");
            Check(source, time, others, isSigrok);
            others.RemoveAll(column => !column.HoldsLevels);
        }

        bool[] isChange = [.. others[0].Cells.Select((_, row) => row > 0 && others.Exists(column => Changes(column, row)))];
        double? hertz = rateOverride ?? remarks.Hertz;

        // Where sigrok learnt the rate too late or never, its times are all zero. If it also dropped repeats, they are lost.
        if (time is not null && Format == "sigrok-csv" && time.Cells is [_, _, ..] && Array.TrueForAll(time.Cells, IsZero))
            (time, hertz) = (null, isChange.Length > 8 && isChange.Skip(1).SkipLast(1).All(changes => changes) ? rateOverride : hertz);

        Time = time is null ? null : new(time, isSigrok ? remarks.Hertz ?? rateOverride : null, hertz, isChange);
        Clock = Time?.Clock ?? CaptureClock.OfSamples(hertz);
        if (Time is { IsRoundedOff: true })
        {
            throw source.Fault(FirstRow.Number,
                "most rows have the same time as others, so the times have lost digits, as in a spreadsheet. Use the original export.");
        }
    }

    public string Format { get; }

    public byte Separator { get; }

    public CsvLine FirstRow { get; }

    public IReadOnlyList<Channel> Channels { get; }

    /// <summary>Null where each row is one sample.</summary>
    public CsvTimeColumn? Time { get; }

    /// <summary>The column that holds all channels as one number, if there is one. A signal is then a bit of it.</summary>
    public (int Column, NumberStyles Style)? Packed { get; }

    public CaptureClock Clock { get; }

    private static bool IsLabelledLogic(CsvColumn column) => column.Heading.Equals(SigrokLabel, StringComparison.OrdinalIgnoreCase);

    private static bool IsZero(byte[] cell) => CsvNumber.LevelOf(cell) == Change.Low;

    /// <summary>A change to or from X marks where data ends or resumes, which may lie between two samples.</summary>
    private static bool Changes(CsvColumn column, int row) => !column.Cells[row].AsSpan().SequenceEqual(column.Cells[row - 1])
        && CsvNumber.LevelOf(column.Cells[row]) != Change.Unknown && CsvNumber.LevelOf(column.Cells[row - 1]) != Change.Unknown;

    private static CsvColumn? FindTime(IReadOnlyList<CsvColumn> columns, int namedChannels)
    {
        // A channel may be called T or SAMPLE, and an index may stand before the time.
        return columns.Where(column => TimeUnits.NamesTime(column.Heading) && (!column.HoldsLevels || NeverFalls(column)))
                .Where(column => !column.HoldsLevels || (column == columns[0] && column.Heading.Length > 1 && columns.Count != namedChannels))
                .OrderBy(column => TimeUnits.CountsSamples(column.Heading)).FirstOrDefault()
            ?? columns.Where(column => !IsLabelledLogic(column) && columns.Count != namedChannels && !column.HoldsLevels)
                .Where(column => column == columns[0] || NeverFalls(column))
                .OrderBy(column => column.Heading.Length == 0).FirstOrDefault();

        static bool NeverFalls(CsvColumn column)
        {
            Int128[] values = Array.ConvertAll(column.Cells, cell => CsvNumber.TryParse(cell, 12, isWhole: false, out Int128 value) ? value : 0);
            return values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);
        }
    }

    private static List<Channel> NameChannels(List<CsvColumn> columns, string[] namesInRemarks, string defaultPrefix)
    {
        bool hasLabels = columns.Exists(IsLabelledLogic), hasHeadings = columns.Exists(column => column.Heading.Length > 0);
        List<Channel> channels = [];
        foreach ((int place, CsvColumn column) in columns.Index())
        {
            bool isTrigger = namesInRemarks.Length > 0 && place == columns.Count - 1 && place == namesInRemarks.Length
                && (!hasHeadings || column.Heading == "Trigger");
            if (hasLabels ? !IsLabelledLogic(column) : isTrigger || !column.HoldsLevels)
                continue;
            string? name = hasLabels || column.Heading.Length == 0 ? namesInRemarks.ElementAtOrDefault(place) : column.Heading;
            channels.Add(new(channels.Count, column.Index, name ?? $"{defaultPrefix}{place}"));
        }

        return channels;
    }

    private void Check(TextSource source, CsvColumn? time, List<CsvColumn> others, bool isSigrok)
    {
        if (Channels.Count == 0 || !others.Exists(column => column.HoldsLevels))
        {
            bool hasVolts = others.Exists(column => Array.Exists(column.Cells, cell => cell.AsSpan().ContainsAny(".,"u8)));
            bool hasTime = time is not null && TimeUnits.NamesTime(time.Heading);
            throw new InputException(source.Name, null, (hasTime || isSigrok, hasVolts) switch
            {
                (true, true) => Advice.Analogue,
                (true, false) => Advice.DecoderResults,
                _ => Advice.NoCapture,
            });
        }

        if (Channels.Count > Limits.AnalyserChannels)
            throw source.Fault(FirstRow.Number, Limits.TooManyChannels);
        if (Channels.Any(channel => channel.Name.Length > Limits.NameBytes))
            throw new InputException(source.Name, "the headings", Limits.OverlongName);
    }
}
