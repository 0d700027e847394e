using System.Globalization;
using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Formats.Saleae;

/// <summary>Reads a Saleae Logic 2 binary export, which has a file for each channel, and merges the files by time.</summary>
internal sealed class SaleaeBinaryReader : CaptureReader
{
    private const int ChangesAtOnce = 16 << 10;

    private readonly ByteSource[] _sources;
    private readonly long _start;
    private readonly long _end;

    public SaleaeBinaryReader(IReadOnlyList<ByteSource> sources, CaptureOptions options, CancellationToken cancellation)
    {
        // A shell's *.bin takes in the analogue files too.
        _sources = [.. sources.Where(source => !SaleaeFile.IsAnalogue(source, cancellation)).OrderBy(NumberOf)];
        if (_sources.Length == 0)
            throw new InputException(sources[0].Name, null, Advice.Analogue);
        Channels = [.. _sources.Select((source, index) => new Channel(index, index, NameOf(source)))];

        SaleaeFile[] files = Array.ConvertAll(_sources, source => new SaleaeFile(source, cancellation));
        _start = files.Min(file => file.Ticks);
        _end = files.Max(file => file.End);
        Clock = RateInference.ClockOf([.. files.SelectMany(Lead).Order()], options.SampleRateHertz ?? files[0].Hertz);

        // A capture may begin between two samples, so only transitions count.
        IEnumerable<long> Lead(SaleaeFile file)
        {
            for (int i = 0; i < RateInference.Lead / Math.Max(1, files.Length / 4) && file.MoveNext(); i++)
            {
                if (file.Level != Change.Unknown)
                    yield return file.Ticks;
            }
        }
    }

    public override string Format => "saleae-bin";

    public override IReadOnlyList<Channel> Channels { get; }

    public override CaptureClock Clock { get; }

    /// <summary>The digital channels in an export's folder, as binary files or else as the CSV.</summary>
    public static IReadOnlyList<string> FilesIn(string folder)
    {
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        foreach (string pattern in (ReadOnlySpan<string>)["digital_*.bin", "digital.csv", "analog.csv", "analog_*.bin"])
        {
            if (Directory.GetFiles(folder, pattern, anyCase) is [_, ..] files)
                return files;
        }

        throw new InputException(folder, null, "this folder holds no Saleae export (digital_N.bin). Name a capture file.");
    }

    public override bool Read(ReadPass pass)
    {
        SaleaeFile[] files = Array.ConvertAll(pass.Signals, signal => new SaleaeFile(_sources[signal], pass.Cancellation));
        var upcoming = new PriorityQueue<int, long>(files.Select((file, wire) => (wire, file.Ticks)));
        long? length = pass.Signals.Sum(signal => _sources[signal].Length) is > 0 and long known ? known : null;
        long cut = long.MaxValue, ticks = _start;
        using var changes = new ChangeBuffer(ChangesAtOnce);
        pass.Begin(_start);

        // Past a cut in one file, the others would show traffic with a pin missing.
        while (!pass.IsStopped && upcoming.TryPeek(out int wire, out long next) && next <= cut)
        {
            SaleaeFile file = files[wire];
            changes.Add(new(ticks = next, wire, file.Level));
            if (file.MoveNext())
                upcoming.DequeueEnqueue(wire, file.Ticks);
            else if (files[upcoming.Dequeue()].IsCutOff)
                cut = ticks;

            if (changes.Room == 0)
            {
                pass.Deliver(changes, ticks);
                pass.Report(files.Sum(each => (double)each.Position) / length);
            }
        }

        bool isWhole = cut == long.MaxValue && !pass.IsStopped;
        pass.Deliver(changes, isWhole ? files.Aggregate(Math.Max(_end, ticks), (end, file) => Math.Max(end, file.End)) : ticks);
        return cut != long.MaxValue;
    }

    /// <summary>The N of <c>digital_N.bin</c>. Nothing inside a file says which channel it is.</summary>
    private static int? NumberOf(ByteSource source) =>
        Path.GetFileNameWithoutExtension(source.Name).Split('_') is [.., var kind, var digits]
        && kind.EndsWith("digital", StringComparison.OrdinalIgnoreCase)
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static string NameOf(ByteSource source) => NumberOf(source) is null && Path.HasExtension(source.Name)
        ? Path.GetFileNameWithoutExtension(source.Name)
        : $"Channel {NumberOf(source) ?? 0}";
}
