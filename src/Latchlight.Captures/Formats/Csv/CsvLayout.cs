using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>Which column of a table is the time, and which are channels. A channel's signal is its column.</summary>
internal sealed class CsvLayout
{
    public CsvLayout(CsvTable table, double? rateOverride)
    {
        TextSource source = table.Source;
        CsvRemarks remarks = table.Lead.Remarks;
        Separator = table.Lead.Separator;
        FirstRow = table.FirstRow;

        bool isSigrok = table.IsFromSigrok;
        CsvColumn? time = FindTime(table.Columns, areAllChannels: isSigrok && remarks.Names.Length == table.Columns.Count);
        if (!isSigrok && !table.IsPlain && !TimeUnits.NamesTime(time?.Heading ?? ""))
            throw new InputException(source.Name, null, Advice.NoCapture);

        List<CsvColumn> others = [.. table.Columns.Where(column => column != time)];
        Format = isSigrok || time is null ? "sigrok-csv" : "saleae-csv";
        if (remarks.IsFromDSView)
            Format = "dsview-csv";
        Packed = PackedLevels.Find(others);
        if (Packed.Count > 0)
        {
            Channels = [.. Packed.SelectMany(packed => Enumerable.Range(packed.FirstSignal, packed.Bits)).Order()
                .Select((signal, index) => new Channel(index, signal, $"{Packed[0].Prefix}{signal}"))];
            others.RemoveAll(column => Packed.All(packed => packed.Column != column.Index));
        }
        else
        {
            Channels = NameChannels(others, isSigrok ? remarks.Names : [], Format == "sigrok-csv" ? "D" : "Channel ");
            Check(source, time, others, isSigrok);
            others.RemoveAll(column => !column.HoldsLevels);
        }

        IEnumerable<int> used =
            Packed.Count > 0 ? Packed.Select(packed => packed.Column) : Channels.Select(channel => channel.Signal);
        Notes = [.. table.NoteOtherColumns(used.Append(time?.Index ?? -1), "a pin's logic levels")];
        MayHoldWords = [.. others.Where(column => column.IsAllUnknown).Select(column => column.Index)];

        bool[] isChange = [.. others[0].Cells.Select((_, row) => others.Exists(column => column.ChangesAt(row)))];
        double? hertz = rateOverride ?? remarks.Hertz ?? table.Headings.Hertz;

        // sigrok writes all times as zero if it did not know the rate. If it also dropped repeated rows, the times are lost.
        if (time is { IsAllZero: true } && isSigrok)
        {
            time = null;
            if (isChange is [_, .. { Length: > 6 } inner, _] && !inner.Contains(false))
                hertz = rateOverride;
        }

        Time = time is null ? null : new(time, isSigrok ? remarks.Hertz ?? rateOverride : null, hertz, isChange);
        Clock = Time?.Clock ?? CaptureClock.OfSamples(hertz);
        if (Time is { IsRoundedOff: true })
            throw source.Fault(FirstRow.Number, CsvFaults.LostDigits);
    }

    public string Format { get; }

    public byte Separator { get; }

    public CsvLine FirstRow { get; }

    public IReadOnlyList<Channel> Channels { get; }

    /// <summary>Null where each row is one sample.</summary>
    public CsvTimeColumn? Time { get; }

    /// <summary>The columns that hold several channels as one number. If there are any, a signal is a bit of one.</summary>
    public IReadOnlyList<PackedLevels> Packed { get; }

    /// <summary>
    /// The columns that begin with nothing but X. Such a column may be a protocol decoder's, with words later on.
    /// </summary>
    public IReadOnlyList<int> MayHoldWords { get; }

    public IReadOnlyList<string> Notes { get; }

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
            bool hasVolts = others.Exists(column => column.HasFractions);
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
