using System.Buffers;
using System.IO.Compression;

namespace Latchlight.Captures.Formats.Archives;

/// <summary>Reads a sigrok session (.sr), versions 1 and 2. Its chunks are inflated and scanned side by side.</summary>
internal sealed class SigrokReader : CaptureReader
{
    // Each worker's job holds its own list of the entries, so a longer list is read on one thread to bound the memory.
    private const int MaxEntriesForWorkers = 8192;

    private readonly Archive _archive;
    private readonly List<ZipArchiveEntry> _chunks;
    private readonly int _unitSize;
    private readonly int _blockBytes;

    // The bytes of whole samples, and whether part of another follows them.
    private readonly long _length;
    private readonly bool _isCutOff;

    public SigrokReader(Archive archive, ZipArchiveEntry metadata, CaptureOptions options)
    {
        _archive = archive;
        if (archive.Find("version") is { } entry
            && Settings.ReadText(archive, entry).Trim() is not ("1" or "2") and var version)
        {
            throw new InputException(archive.Name, "entry version",
                $"version {Printable.Quote(version)} of sigrok's format is not known, only 1 and 2. Export the capture as VCD.");
        }

        var settings = new Settings(archive, metadata, "device 1");
        Channels = settings.Probes(first: 1);
        if (settings["capturefile"] is not { } name || Channels.Count == 0)
            throw settings.Fault(settings["total analog"] is null or "0" ? "it names no logic channel." : Advice.Analogue);

        long unitSize = settings.Number("unitsize")
            ?? throw settings.Fault("it gives no unitsize, the number of bytes in a sample.");
        _unitSize = unitSize is > 0 and <= Limits.AnalyserChannels / 8
            ? (int)unitSize
            : throw settings.Fault($"unitsize is {unitSize}, outside the limit of 1 to {Limits.AnalyserChannels / 8} bytes.");
        _chunks = FindChunks(name);
        _length = _chunks.Sum(chunk => chunk.Length);
        _isCutOff = _length % _unitSize != 0;
        _length -= _length % _unitSize;
        _blockBytes = Math.Max(options.BlockBytes / 2, _unitSize);

        Clock = CaptureClock.OfSamples(options.SampleRateHertz ?? settings.Rate());
        if (_length == 0)
            throw new InputException(archive.Name, null, Advice.NoSamples);
        if (_length / _unitSize > Clock.Scale.MaxTicks)
            throw Limits.TooLong(archive.Name);
    }

    public override string Format => "sr";

    public override IReadOnlyList<Channel> Channels { get; }

    public override CaptureClock Clock { get; }

    public override bool Read(ReadPass pass)
    {
        var scanner = new SampleScanner(_unitSize, pass.Signals);
        using IEnumerator<(ZipArchiveEntry, long)> chunks = ChunksWithOffsets().GetEnumerator();
        bool usesWorkers = _length / _chunks.Count >= _blockBytes / 4 && _archive.EntryCount <= MaxEntriesForWorkers;
        using var pipeline = new Pipeline<Job>(() => new(this, usesWorkers ? _archive.Reopen() : _archive, scanner, chunks),
            usesWorkers ? Workers.IfLong : Workers.Never, pass.Cancellation);
        pass.Begin(0);
        while (!pass.IsStopped && pipeline.Next() is { } job)
        {
            do
            {
                pass.Deliver(job.Changes, job.Offset / _unitSize);
                pass.Report((double)job.Offset / _length);
            }
            while (!pass.IsStopped && job.Continue(pass.Cancellation));
        }

        return _isCutOff && !pass.IsStopped;
    }

    private List<ZipArchiveEntry> FindChunks(string name)
    {
        if (_archive.Find(name) is { } whole)
            return [whole];
        List<ZipArchiveEntry> chunks = _archive.Series('-').GetValueOrDefault(name + "-", []);
        _archive.CheckComplete(chunks, name + "-", first: 1);
        return chunks;
    }

    private IEnumerable<(ZipArchiveEntry Chunk, long Offset)> ChunksWithOffsets()
    {
        long offset = 0;
        foreach (ZipArchiveEntry chunk in _chunks.TakeWhile(_ => offset < _length))
        {
            yield return (chunk, offset);
            offset += chunk.Length;
        }
    }

    /// <summary>One chunk. A worker takes it as far as the buffer allows, which for a usual chunk is to its end.</summary>
    private sealed class Job(
        SigrokReader reader, Archive archive, SampleScanner scanner, IEnumerator<(ZipArchiveEntry, long)> chunks) : IJob
    {
        private const int BlocksAtOnce = 64;

        // The sample before the block, then the block, then room for the scanner to overshoot.
        private readonly byte[] _buffer =
            ArrayPool<byte>.Shared.Rent(scanner.UnitSize + reader._blockBytes + SampleScanner.Stride);
        private ZipArchiveEntry? _chunk;
        private EntryReader? _content;
        private long _start;
        private long _end;
        private int _scanned;
        private int _length;

        public ChangeBuffer Changes { get; } = new((2 * reader._blockBytes) + SampleScanner.RoomNeeded);

        /// <summary>How far the scan has got among all of the capture's bytes.</summary>
        public long Offset { get; private set; }

        public bool Fill(CancellationToken cancellation)
        {
            if (!chunks.MoveNext())
                return false;
            (_chunk, _start) = chunks.Current;
            Offset = _start;
            _end = Math.Min(_start + _chunk.Length, reader._length);
            _scanned = _length = 0;
            return true;
        }

        public void Process(CancellationToken cancellation)
        {
            _content?.Dispose();
            _content = archive.Open(_chunk!);
            Continue(cancellation);
        }

        /// <summary>Scans some more. Returns false if there was no more.</summary>
        public bool Continue(CancellationToken cancellation)
        {
            long from = Offset;
            for (int i = 0; i < BlocksAtOnce && Offset < _end && Changes.Room >= SampleScanner.RoomNeeded; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (_scanned == _length)
                    ReadBlock();
                int count = (int)Math.Min(_length - _scanned, _end - Offset);
                count = scanner.Scan(_buffer.AsSpan(_scanned), count, Offset, Changes);
                _scanned += count;
                Offset += count;
            }

            return Offset > from;
        }

        public void Dispose()
        {
            _content?.Dispose();
            Changes.Dispose();
            ArrayPool<byte>.Shared.Return(_buffer);
        }

        private void ReadBlock()
        {
            int unitSize = scanner.UnitSize;
            _buffer.AsSpan(_length, unitSize).CopyTo(_buffer);
            _length = _content!.Read(_buffer.AsSpan(unitSize, reader._blockBytes));
            _scanned = 0;

            // Another job has the sample before this chunk. Inverting the first sample in its place reports every level.
            for (int i = 0; Offset == _start && i < unitSize; i++)
                _buffer[i] = (byte)~_buffer[unitSize + i];
        }
    }
}
