using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>Reads a table of logic levels, as analysers export it. Chunks of rows are parsed side by side.</summary>
internal sealed class CsvReader : CaptureReader
{
    private readonly TextSource _source;
    private readonly CsvLayout _layout;

    public CsvReader(CsvTable table, CaptureOptions options)
    {
        _source = table.Source;
        _layout = new(table, options.SampleRateHertz);
        Notes.AddRange(_layout.Notes);
    }

    public override string Format => _layout.Format;

    public override IReadOnlyList<Channel> Channels => _layout.Channels;

    public override CaptureClock Clock => _layout.Clock;

    public override bool Read(ReadPass pass)
    {
        using var chunker = new TextChunker(_source, TextBreak.Line, _layout.FirstRow.Offset);
        using var pipeline = new Pipeline<Job>(() => new(chunker, _layout, pass.Signals), _source.Workers, pass.Cancellation);
        long line = _layout.FirstRow.Number, rows = 0, ticks = _layout.Time is { CountsSamples: false } ? long.MinValue : 0;
        while (!pass.IsStopped && pipeline.Next() is { } job)
        {
            CsvRowParser parser = job.Parser;
            if (job.Chunk.IsOverlong)
                throw _source.Fault(line, CsvFaults.OverlongRow);

            // A worker cannot know the time before its chunk. Parsing again from that finds the row at fault.
            if (_layout.Time is not null && parser.Rows > 0 && parser.FirstTicks < ticks)
                parser.Begin(ticks);
            Deliver(job, _layout.Time is null ? rows : 0, pass);
            if (parser.Fault is { } fault && !pass.IsStopped)
            {
                line += TextChunk.CountLines(job.Chunk.Text[..parser.Position]);
                if (fault == Limits.TimeOverflows && _layout.Time is { CountsSamples: true })
                    throw Limits.TooLong(_source.Name, $"line {line}");
                if (!job.Chunk.IsUnterminated || rows == 0 || fault == Limits.TimeOverflows)
                    throw _source.Fault(line, fault);
                return true;
            }

            ticks = parser.Rows > 0 ? parser.Ticks : ticks;
            rows += parser.Rows;
            line += job.Lines;
            pass.Report(job.Chunk.Progress);
            if (_source.IsLive && pass.FlushesOnPause && !pass.IsStopped && !pipeline.Wait(ReadPass.Pause))
                pass.Flush();
        }

        return chunker.IsCutOff && !pass.IsStopped;
    }

    private void Deliver(Job job, long ticksBefore, ReadPass pass)
    {
        CsvRowParser parser = job.Parser;
        while (true)
        {
            if (parser.Rows > 0)
            {
                if (ticksBefore + parser.Ticks > Clock.Scale.MaxTicks)
                    throw Limits.TooLong(_source.Name);
                foreach (ref Change change in ticksBefore > 0 ? job.Changes.Written : [])
                    change = change with { Ticks = ticksBefore + change.Ticks };
                pass.Begin(parser.FirstTicks);
                pass.Deliver(job.Changes, ticksBefore + parser.Ticks);

                // The last sample lasts for a period, as it does in the session that the table was exported from.
                if (_layout.Time is not { CountsSamples: false })
                    pass.Reached++;
            }

            if (parser.Position == job.Chunk.Length || parser.Fault is not null || pass.IsStopped)
                return;
            parser.Parse(job.Chunk.Text);
        }
    }

    private sealed class Job : TextJob
    {
        public Job(TextChunker chunker, CsvLayout layout, int[] signals)
            : base(chunker, signals.Length) => Parser = new(layout, signals, Changes);

        public CsvRowParser Parser { get; }

        protected override void Parse()
        {
            Parser.Begin(long.MinValue);
            Parser.Parse(Chunk.Text);
        }
    }
}
