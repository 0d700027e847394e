using System.IO.Compression;
using System.Text;
using Latchlight.Captures;

namespace Latchlight.Tests.Formats;

/// <summary>Builds small captures in memory, and reads them back as text that is easy to compare.</summary>
internal static class Samples
{
    public const string TwoWires = "$timescale 1 ns $end $var wire 1 ! CLK $end $var wire 1 \" DIN $end $enddefinitions $end\n";

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static Capture Open(byte[] bytes, CaptureOptions? options = null) =>
        Capture.Open(new MemoryStream(bytes), "test", options, Token);

    public static Capture Open(string text, CaptureOptions? options = null) => Open(Utf8(text), options);

    /// <summary>Every step as its time in nanoseconds and a letter per channel, such as <c>0:0x 250:11</c>.</summary>
    public static string Steps(this Capture capture) => capture.Steps(out _);

    public static string Steps(this Capture capture, out CaptureSpan span)
    {
        List<string> steps = [];
        span = capture.Read(capture.Channels, Collect(steps, capture.Channels.Count), Token);
        return string.Join(' ', steps);
    }

    public static StepHandler Collect(List<string> into, int channels) => (steps, unknown) =>
    {
        foreach (PinStep step in steps)
        {
            IEnumerable<char> letters = Enumerable.Range(0, channels)
                .Select(pin => ((unknown >> pin) & 1) != 0 ? 'x' : ((step.Levels >> pin) & 1) != 0 ? '1' : '0');
            into.Add(FormattableString.Invariant($"{step.Picoseconds / 1000m}:{string.Concat(letters)}"));
        }

        return true;
    };

    public static string Names(this Capture capture) => string.Join(',', capture.Channels.Select(channel => channel.Name));

    /// <summary>The message with which the file is refused, whether on opening or on reading.</summary>
    public static string Refusal(byte[] bytes, CaptureOptions? options = null) => Assert.Throws<InputException>(() =>
    {
        using Capture capture = Open(bytes, options);
        capture.CountEdges(Token);
    }).Message;

    public static string Refusal(string text, CaptureOptions? options = null) => Refusal(Utf8(text), options);

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(
        IEnumerable<(string Name, byte[] Content)> entries, CompressionLevel level = CompressionLevel.Fastest)
    {
        var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in entries)
            {
                using Stream entry = archive.CreateEntry(name, level).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Sigrok(string settings, params byte[][] chunks) => Zip([
        ("version", Utf8("2")),
        ("metadata", Utf8($"[device 1]\ncapturefile=logic-1\n{settings}\n")),
        .. chunks.Select((chunk, i) => ($"logic-1-{i + 1}", chunk))]);

    /// <summary>A version 0 file of Saleae's binary export.</summary>
    public static byte[] Saleae(int level, double begin, double end, params double[] transitions) =>
        [.. "<SALEAE>"u8, .. new byte[8], .. SaleaeChunk(level, [begin, end], transitions)];

    public static byte[] SaleaeChunk(int level, double[] header, double[] transitions) => [
        .. BitConverter.GetBytes(level),
        .. header.SelectMany(BitConverter.GetBytes),
        .. BitConverter.GetBytes((long)transitions.Length),
        .. transitions.SelectMany(BitConverter.GetBytes)];
}
