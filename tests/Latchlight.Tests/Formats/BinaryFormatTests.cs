using System.IO.Compression;
using Latchlight.Captures;
using static Latchlight.Tests.Formats.Samples;

namespace Latchlight.Tests.Formats;

public class BinaryFormatTests
{
    private const string OneProbe = "probe1=A\nunitsize=1\n";

    [Fact]
    public void Sample_times_do_not_drift()
    {
        byte[] samples = new byte[2_400_002];
        samples[^1] = 1;
        using Capture capture = Open(Sigrok(OneProbe + "samplerate=24 MHz", samples));
        Assert.Equal("0:0 100000041.667:1", capture.Steps());
    }

    [Theory]
    [InlineData("17 Hz", 17.0)]
    [InlineData("12.500000 MHz", 12.5e6)]
    [InlineData("2 mHz", 2e6)]
    [InlineData("1GHz", 1e9)]
    [InlineData("200000", 2e5)]
    [InlineData("0 Hz", null)]
    public void Rates_read_as_sigrok_means_them(string text, double? hertz)
    {
        using Capture capture = Open(Sigrok($"{OneProbe}samplerate={text}", [0]));
        Assert.Equal((hertz, hertz is not null), (capture.SampleRateHertz, capture.HasRealTime));
    }

    [Fact]
    public void Probes_keep_their_bits_and_those_beyond_the_sample_stay_unknown()
    {
        using Capture capture = Open(Sigrok("probe3=\\sa#;\\\\s\nprobe9=B\nunitsize=1\nsamplerate=1 GHz", [0b011, 0b000, 0b100]));
        Assert.Equal((" a#;\\s,B", "0:0x 2:1x"), (capture.Names(), capture.Steps()));
    }

    [Fact]
    public void Probes_of_one_name_are_told_apart_by_their_place()
    {
        using Capture capture = Open(Sigrok("probe1=NC\nprobe2=NC\nunitsize=1", [0]));
        Assert.Contains("@0, @1", Assert.Throws<InputException>(() => capture.FindChannel("NC")).Message);
    }

    [Fact]
    public void Half_a_last_sample_is_a_cut()
    {
        using Capture capture = Open(Sigrok("probe1=A\nunitsize=2\nsamplerate=1 GHz", [0, 0, 1, 0, 0]));
        Assert.Equal(("0:0 1:1", true), (capture.Steps(out CaptureSpan span), span.IsCutOff));
    }

    [Fact]
    public void An_archive_of_more_than_65535_chunks_reads_whole()
    {
        using Capture capture = Open(Zip(
            [("metadata", Utf8($"[device 1]\ncapturefile=c\n{OneProbe}")),
                .. Enumerable.Range(1, 66_000).Select(i => ($"c-{i}", new[] { (byte)i }))],
            CompressionLevel.NoCompression));
        Assert.Equal([65_999], capture.CountEdges(Token).Edges);
    }

    [Fact]
    public void A_flipped_bit_in_an_archive_fails_its_checksum()
    {
        byte[] file = Zip([("metadata", Utf8($"[device 1]\ncapturefile=c\n{OneProbe}")), ("c", Utf8("samples"))],
            CompressionLevel.NoCompression);
        file[file.AsSpan().IndexOf("samples"u8)] ^= 1;
        Assert.Contains("entry 'c': its data is damaged", Refusal(file));
    }

    [Fact]
    public void A_missing_chunk_is_named() => Assert.Contains(
        "entry c-2", Refusal(Zip([("metadata", Utf8($"[device 1]\ncapturefile=c\n{OneProbe}")), ("c-1", [0]), ("c-3", [1])])));

    [Fact]
    public void A_part_of_a_DSView_capture_ends_with_its_bits()
    {
        using Capture capture = Open(Zip([
            ("header", Utf8("[header]\ntotal samples = 9000\nsamplerate = 1 GHz\nprobe4 = A")), ("L-4/0", [0b1111_1100]),
                ("L-4/1", [0b0000_0001])]));
        Assert.Equal(("0:0 2:1 9:0", 16), (capture.Steps(out CaptureSpan span), span.End.Nanoseconds));
    }

    [Fact]
    public void Only_the_blocks_that_DSView_counts_are_read()
    {
        using Capture capture = Open(Zip([
            ("header", Utf8("[header]\ntotal samples = 9000\ntotal blocks = 1\nsamplerate = 1 GHz\nprobe0 = A")),
            ("L-0/0", [0b1111_1100]), ("L-0/1", [0b0000_0001])]));
        Assert.Equal(("0:0 2:1", 8), (capture.Steps(out CaptureSpan span), span.End.Nanoseconds));
    }

    [Fact]
    public void A_Saleae_folder_merges_its_digital_files_by_time()
    {
        using var scratch = new Scratch();
        scratch.Write("digital_10.bin", Saleae(1, -1e-6, 5e-6, 0, 2.1e-6));
        scratch.Write("digital_2.bin", Saleae(0, -1e-6, 5e-6, -0.5e-6, 0));
        scratch.Write("analog_0.bin", [.. "<SALEAE>"u8, 0, 0, 0, 0, 1, 0, 0, 0]);

        using var folder = Capture.Open(scratch.Folder, cancellation: Token);
        using var files = Capture.Open(Directory.GetFiles(scratch.Folder), cancellation: Token);

        Assert.Equal(("Channel 2,Channel 10", 10e6), (folder.Names(), folder.SampleRateHertz));
        Assert.Equal(("-1000:01 -500:11 0:00 2100:01", 5000), (folder.Steps(out CaptureSpan span), span.End.Nanoseconds));
        Assert.Equal(folder.Steps(), files.Steps());
    }

    [Fact]
    public void The_level_between_Saleae_chunks_is_unknown()
    {
        using Capture capture = Open([
            .. "<SALEAE>"u8, 1, 0, 0, 0, 0, 0, 0, 0, .. BitConverter.GetBytes(2L),
            .. SaleaeChunk(0, [50e6, 0, 2e-6], [1e-6]), .. SaleaeChunk(1, [50e6, 5e-6, 7e-6], [6e-6])]);
        Assert.Equal((50e6, "0:0 1000:1 2000.001:x 5000:1 6000:0"), (capture.SampleRateHertz, capture.Steps()));
    }

    [Fact]
    public void A_cut_in_one_Saleae_file_ends_them_all()
    {
        using var scratch = new Scratch();
        scratch.Write("digital_0.bin", Saleae(0, 0, 1, 1e-6, 3e-6)[..^3]);
        scratch.Write("digital_1.bin", Saleae(0, 0, 1, 1e-6, 4e-6));
        using var capture = Capture.Open(scratch.Folder, cancellation: Token);
        Assert.Equal(("0:00 1000:11", true), (capture.Steps(out CaptureSpan span), span.IsCutOff));
    }

    [Theory]
    [InlineData(0.1, "time runs backwards")]
    [InlineData(double.NaN, "not a number")]
    [InlineData(1e9, "overflows")]
    public void A_bad_Saleae_time_is_reported_with_its_place(double time, string cause) =>
        Assert.Matches($"^test, byte 60: .*{cause}", Refusal(Saleae(0, 0, 1, 0.5, time, 0.9)));
}
