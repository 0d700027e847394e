using System.Globalization;
using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>Which column of a table is the time, and which are channels. A channel's signal is its column.</summary>
internal sealed class CsvLayout
{
    public CsvLayout(TextSource source, double? rateOverride, CancellationToken cancellation)
    {
        var lead = new CsvLead(source, cancellation);
        var table = new CsvTable(source, lead);
        CsvRemarks remarks = lead.Remarks;
        Separator = lead.Separator;
        FirstRow = table.FirstRow;

        bool isSigrok = !remarks.IsFromDSView && (remarks.IsFromSigrok || table.Columns.Any(column => column.IsLabelledLogic));
        CsvColumn? time = FindTime(table.Columns, areAllChannels: isSigrok && remarks.Names.Length == table.Columns.Count);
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

        bool[] isChange = [.. others[0].Cells.Select((_, row) => others.Exists(column => column.ChangesAt(row)))];
        double? hertz = rateOverride ?? remarks.Hertz;

        // Where sigrok learnt the rate too late or never, its times are all zero. If it also dropped repeats, they are lost.
        if (time is { IsAllZero: true } && isSigrok)
        {
            time = null;
            if (isChange is [_, .. { Length: > 6 } inner, _] && !inner.Contains(false))
                hertz = rateOverride;
        }

        Time = time is null ? null : new(time, isSigrok ? remarks.Hertz ?? rateOverride : null, hertz, isChange);
        Clock = Time?.Clock ?? CaptureClock.OfSamples(hertz);
        if (Time is { IsRoundedOff: true })
        {
            throw source.Fault(FirstRow.Number,
                "most rows share their time with others, so the times have lost digits. Use the original export.");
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

    /// <param name="columns">The table's numeric columns.</param>
    /// <param name="areAllChannels">Whether sigrok's remarks name a channel for each of them.</param>
    private static CsvColumn? FindTime(IReadOnlyList<CsvColumn> columns, bool areAllChannels)
    {
        // Times may be all 0 and 1, and a channel may be called T. An index or sample number may stand before the time.
        return columns.Where(IsHeadedAsTime).MinBy(column => TimeUnits.CountsSamples(column.Heading))
            ?? columns.Where(LooksLikeTime).MinBy(column => column.Heading.Length == 0);

        bool IsHeadedAsTime(CsvColumn column) => TimeUnits.NamesTime(column.Heading) && (!column.HoldsLevels
            || (!areAllChannels && column == columns[0] && column.Heading.Length > 1 && column.NeverFalls()));

        bool LooksLikeTime(CsvColumn column) =>
            !areAllChannels && !column.IsLabelledLogic && !column.HoldsLevels && (column == columns[0] || column.NeverFalls());
    }

    private static List<Channel> NameChannels(List<CsvColumn> columns, string[] namesInRemarks, string defaultPrefix)
    {
        bool hasLabels = columns.Exists(column => column.IsLabelledLogic);
        bool hasHeadings = columns.Exists(column => column.Heading.Length > 0);
        List<Channel> channels = [];
        foreach ((int place, CsvColumn column) in columns.Index())
        {
            bool isTrigger = namesInRemarks.Length > 0 && place == columns.Count - 1 && place == namesInRemarks.Length
                && (!hasHeadings || column.Heading == "Trigger");
            if (hasLabels ? !column.IsLabelledLogic : isTrigger || !column.HoldsLevels)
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
