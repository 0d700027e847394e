using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;

namespace Latchlight.Captures.Formats.Archives;

/// <summary>Reads a DSView session (.dsl), versions 2 and 3, which keeps each channel's samples apart, eight to a byte.</summary>
internal sealed class DSViewReader : CaptureReader
{
    private const int WordSamples = 64;
    private const int MaxWordsAtOnce = 2048;

    private readonly Archive _archive;
    private readonly Dictionary<int, List<ZipArchiveEntry>> _blocksBySignal = [];
    private readonly long _samples;
    private readonly int _wordsAtOnce;

    public DSViewReader(Archive archive, ZipArchiveEntry header, CaptureOptions options)
    {
        _archive = archive;
        _wordsAtOnce = Math.Clamp(options.BlockBytes / sizeof(ulong), 1, MaxWordsAtOnce);
        var settings = new Settings(archive, header, "header");
        if (settings.Number("device mode") is not (null or 0))
            throw settings.Fault(Advice.Analogue);

        Channels = settings.Probes(first: 0);
        Dictionary<string, List<ZipArchiveEntry>> series = archive.Series('/');
        foreach (Channel channel in Channels)
        {
            string prefix = $"L-{channel.Signal}/";
            if (!series.TryGetValue(prefix, out List<ZipArchiveEntry>? blocks))
                continue;

            // DSView 1.3.2 also writes the blocks after a saved range, if that range ends in block 0.
            if (settings.Number("total blocks") is > 0 and long counted && counted < blocks.Count)
                blocks = blocks[..(int)counted];

            // Where only part of a capture was saved, its blocks may keep their numbers.
            _ = Settings.TryNumber(blocks[0].FullName.AsSpan(prefix.Length), out int first);
            archive.CheckComplete(blocks, prefix, first);
            _blocksBySignal[channel.Signal] = blocks;
        }

        if (_blocksBySignal.Count == 0)
        {
            throw new InputException(archive.Name, null, archive.Find("data") is null
                ? Advice.NoSamples
                : "version 1 of DSView's format cannot be read. Open it in DSView, and export it as VCD or CSV.");
        }

        // Where only part of a capture was saved, the header still counts the samples of the whole capture.
        long present = _blocksBySignal.Values.Min(blocks => blocks.Sum(block => block.Length)) * 8;
        _samples = Math.Min(present, settings.Number("total samples") is > 0 and long total ? total : present);
        Clock = CaptureClock.OfSamples(options.SampleRateHertz ?? settings.Rate());
        if (_samples == 0)
            throw new InputException(archive.Name, null, Advice.NoSamples);
        if (_samples > Clock.Scale.MaxTicks)
            throw Limits.TooLong(archive.Name);
    }

    public override string Format => "dsl";

    public override IReadOnlyList<Channel> Channels { get; }

    public override CaptureClock Clock { get; }

    public override bool Read(ReadPass pass)
    {
        Track[] tracks = [.. pass.Signals.Index().Where(signal => _blocksBySignal.ContainsKey(signal.Item))
            .Select(signal => new Track(this, signal.Index, _blocksBySignal[signal.Item]))];
        using var changes = new ChangeBuffer((tracks.Length + MaxWordsAtOnce) * WordSamples);
        try
        {
            pass.Begin(0);
            for (long start = 0; start < _samples && !pass.IsStopped; start += _wordsAtOnce * WordSamples)
            {
                int samples = (int)Math.Min(_wordsAtOnce * WordSamples, _samples - start);
                Track[] busy = Array.FindAll(tracks, track => track.Load(samples));
                for (int word = 0; busy.Length > 0 && word * WordSamples < samples; word++)
                {
                    long first = start + (word * WordSamples);
                    if (changes.Room < busy.Length * WordSamples)
                        pass.Deliver(changes, first);
                    AddChanges(busy, word, first, changes);
                }

                pass.Deliver(changes, start + samples);
                pass.Report((double)(start + samples) / _samples);
            }

            return false;
        }
        finally
        {
            Array.ForEach(tracks, track => track.Dispose());
        }
    }

    private void AddChanges(Track[] tracks, int word, long first, ChangeBuffer changes)
    {
        ulong moments = 0;
        foreach (Track track in tracks)
            moments |= track.Select(word);
        if (_samples - first < WordSamples)
            moments &= (1UL << (int)(_samples - first)) - 1;

        for (; moments != 0; moments &= moments - 1)
        {
            int bit = BitOperations.TrailingZeroCount(moments);
            foreach (Track track in tracks)
            {
                if (((track.Edges >> bit) & 1) != 0)
                    changes.Add(new(first + bit, track.Wire, (int)((track.Levels >> bit) & 1)));
            }
        }
    }

    /// <summary>One channel's samples, across its blocks.</summary>
    private sealed class Track(DSViewReader reader, int wire, List<ZipArchiveEntry> blocks) : IDisposable
    {
        private readonly byte[] _bytes = new byte[reader._wordsAtOnce * sizeof(ulong)];
        private EntryReader? _block;
        private int _blocksOpened;

        public int Wire => wire;

        /// <summary>The selected 64 samples, the earliest in bit 0.</summary>
        public ulong Levels { get; private set; }

        /// <summary>Which of the selected samples differ from the sample before.</summary>
        public ulong Edges { get; private set; }

        /// <summary>Reads the next samples. Returns whether there may be a change among them.</summary>
        public bool Load(int samples)
        {
            bool isFirst = _blocksOpened == 0;
            Span<byte> wanted = _bytes.AsSpan(0, (samples + 7) / 8);
            for (Span<byte> rest = wanted; !rest.IsEmpty; rest = rest[_block.Read(rest)..])
            {
                if (_block is not { BytesLeft: > 0 })
                {
                    _block?.Dispose();
                    _block = reader._archive.Open(blocks[_blocksOpened++]);
                }
            }

            // The very first sample counts as a change, so that it gives the starting level.
            if (isFirst)
                Levels = ~(ulong)wanted[0] << 63;
            return wanted.ContainsAnyExcept((byte)((long)Levels >> 63));
        }

        public ulong Select(int word)
        {
            ulong before = Levels >> 63;
            Levels = BinaryPrimitives.ReadUInt64LittleEndian(_bytes.AsSpan(word * sizeof(ulong)));
            return Edges = Levels ^ ((Levels << 1) | before);
        }

        public void Dispose() => _block?.Dispose();
    }
}
