using Latchlight.Captures.Formats;
using Latchlight.Captures.Formats.Csv;
using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Voltages;

/// <summary>Reads one table of voltages into a <see cref="SampleStore"/>. Chunks of rows are parsed side by side.</summary>
internal sealed class VoltageFile(VoltageLayout layout) : IDisposable
{
    private readonly TextSource _source = layout.Table.Source;
    private readonly TickScale _scale = layout.CountsRows ? CaptureClock.OfSamples(layout.RowHertz).Scale : TickScale.Picosecond;
    private readonly float[] _latestVolts = [.. layout.Columns.Select(_ => float.NaN)];
    private readonly List<string> _notes = [];
    private long _startPicoseconds;
    private long _rows;
    private long _ticks = long.MinValue;
    private long _emptyCells;
    private long _rowsAtThisTime;
    private long _maxRowsAtOneTime;

    public VoltageLayout Layout => layout;

    public string Name => _source.Name;

    public SampleStore Samples { get; } = new(layout.Columns.Count);

    public IReadOnlyList<string> Notes => _notes;

    public bool IsCutOff { get; private set; }

    /// <summary>The sample rate. Null where the rows are only numbered, and none is stated.</summary>
    public double? Hertz { get; private set; }

    /// <param name="report">Told how much has been read, from 0 to 1.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public void Load(Action<double> report, CancellationToken cancellation)
    {
        double startSeconds = layout.CountsRows ? layout.Table.Headings.StartSeconds : 0;
        if (Math.Abs(startSeconds) > PinTime.MaxValue.Seconds / 2)
            throw new InputException(Name, "the headings", Limits.TimeOverflows);
        _startPicoseconds = (long)Math.Round(startSeconds * 1e12);
        try
        {
            _source.Bytes.BeginPass(isLast: true);
            ReadRows(report, cancellation);
            Samples.Flush();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Name, null,
                $"its samples cannot be kept in {Path.GetTempPath()}: {error.Message} Make room there, or export less.", error);
        }

        if (Samples.Rows == 0)
            throw new InputException(Name, null, Advice.NoSamples);
        _notes.AddRange(layout.Table.NoteOtherColumns(
            layout.Columns.Select(column => column.Index).Append(layout.Time?.Index ?? -1), "voltages"));
        if (_emptyCells > 0)
            _notes.Add($"Where a cell has no voltage, the one above it is used. That concerns {_emptyCells} of the cells.");
        Hertz = layout.CountsRows ? layout.RowHertz : MeasureRate();
    }

    public void Dispose() => Samples.Dispose();

    /// <summary>How many characters follow the e of a number, or -1 if it has no exponent.</summary>
    private static int ExponentLength(ReadOnlySpan<byte> cell) =>
        cell.LastIndexOfAny("eE"u8) is >= 0 and int at ? cell.Length - at - 1 : -1;

    private void ReadRows(Action<double> report, CancellationToken cancellation)
    {
        using var chunker = new TextChunker(_source, TextBreak.Line, layout.Table.FirstRow.Offset);
        using var pipeline = new Pipeline<Job>(() => new(chunker, layout), _source.Workers, cancellation);
        long line = layout.Table.FirstRow.Number;
        while (pipeline.Next() is { } job)
        {
            VoltageRowParser parser = job.Parser;
            if (job.Chunk.IsOverlong)
                throw _source.Fault(line, CsvFaults.OverlongRow);

            // A worker cannot know the time before its chunk. Parsing again from that time finds the row at fault.
            if (layout.Time is not null && parser.Ticks is [var first, ..] && first < _ticks)
                parser.Parse(job.Chunk.Text, _ticks);
            if (job.Chunk.IsUnterminated && _rows > 0 && (parser.Fault is not null || EndsInCutNumber(job.Chunk.Text)))
            {
                IsCutOff = true;
                return;
            }

            if (parser.Fault is { } fault)
                throw _source.Fault(line + TextChunk.CountLines(job.Chunk.Text[..parser.Position]), fault);
            Store(parser.Ticks, parser.Volts);
            line += job.Lines;
            report(job.Chunk.Progress ?? 0);
        }

        IsCutOff = chunker.IsCutOff;
    }

    /// <summary>A cut can leave 3.2 of 3.2e-02, which would read as an edge.</summary>
    private bool EndsInCutNumber(ReadOnlySpan<byte> row)
    {
        CsvColumn last = layout.Columns[^1];
        byte[]? cell = new CsvLine(row.ToArray(), 0, 0).Cells(layout.Table.Lead.Separator).ElementAtOrDefault(last.Index);
        return cell is [] || (cell is not null && ExponentLength(cell) < ExponentLength(last.Cells[0])
            && Array.TrueForAll(last.Cells[..^1], above => ExponentLength(cell) < ExponentLength(above)));
    }

    private void Store(ReadOnlySpan<long> times, ReadOnlySpan<float> volts)
    {
        Span<float> latest = _latestVolts;
        bool hasTimeColumn = layout.Time is not null;
        for (int row = 0; row < times.Length; row++, _rows++)
        {
            long ticks = hasTimeColumn ? times[row] : _rows;
            _rowsAtThisTime = ticks == _ticks ? _rowsAtThisTime + 1 : 1;
            _maxRowsAtOneTime = Math.Max(_maxRowsAtOneTime, _rowsAtThisTime);
            _ticks = ticks;
            long picoseconds = _startPicoseconds + _scale.ToPicoseconds(ticks);
            if (ticks > _scale.MaxTicks || picoseconds > PinTime.MaxValue.Picoseconds)
                throw Limits.TooLong(Name);

            // Keysight leaves the first or last cells of a channel empty. The record begins once every channel has a value.
            bool isComplete = true;
            for (int channel = 0; channel < latest.Length; channel++)
            {
                float value = volts[(row * latest.Length) + channel];
                if (!float.IsNaN(value))
                    latest[channel] = value;
                else if (!float.IsNaN(latest[channel]))
                    _emptyCells++;
                else
                    isComplete = false;
            }

            if (isComplete)
                Samples.Add(picoseconds, latest);
        }

        if (Samples.Bytes > Limits.VoltageBytes)
            throw new InputException(Name, null, Limits.TooManySamples);
    }

    /// <summary>The rate that the times imply. Rows that share their time make it lower, or are spread evenly.</summary>
    private double? MeasureRate()
    {
        double period = Samples.MeanPeriodPicoseconds;
        if (_maxRowsAtOneTime > 2)
        {
            RestoreEvenTimes();
            return SampleRate.Round(1e12 / period);
        }

        // A circuit simulator's rows are not evenly spaced.
        long[] times = Samples.ReadTimes(0, new long[SampleStore.BlockRows]).ToArray();
        long[] gaps = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier).Where(gap => gap > 0).Order()];
        if (gaps.Length == 0)
            return null;
        long median = gaps[gaps.Length / 2];
        return SampleRate.Round(1e12 / (Math.Abs(median - period) < period / 4 ? period : median));
    }

    /// <summary>A spreadsheet, or a scope with a deep memory, may write too few digits to tell the rows' times apart.</summary>
    private void RestoreEvenTimes()
    {
        double period = Samples.MeanPeriodPicoseconds, tolerance = 2 * _maxRowsAtOneTime * period;
        bool isEven = Samples.Rows > 10 * _maxRowsAtOneTime && period >= 1 && Enumerable.Range(0, Samples.Blocks).All(block =>
            Math.Abs(Samples.SummaryOf(block, 0).FirstPicoseconds - Samples.FirstPicoseconds
                - (period * block * SampleStore.BlockRows)) <= tolerance);
        if (!isEven)
            throw new InputException(Name, null, CsvFaults.LostDigits);
        Samples.SpreadEvenly();
        _notes.Add($"Up to {_maxRowsAtOneTime} rows share one time, so the times have lost digits. "
            + $"The rows are taken as evenly spaced, {new PinTime((long)period)} apart.");
    }

    private sealed class Job(TextChunker chunker, VoltageLayout layout) : IJob
    {
        public TextChunk Chunk { get; } = new();

        public VoltageRowParser Parser { get; } = new(layout);

        public int Lines { get; private set; }

        public bool Fill(CancellationToken cancellation) => chunker.Read(Chunk, cancellation);

        public void Process(CancellationToken cancellation)
        {
            Lines = TextChunk.CountLines(Chunk.Text);
            Parser.Parse(Chunk.Text, long.MinValue);
        }

        public void Dispose() => Chunk.Dispose();
    }
}
