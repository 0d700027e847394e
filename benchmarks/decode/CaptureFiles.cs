using System.IO.Compression;
using System.Text;

namespace Latchlight.DecodeBenchmark;

/// <summary>Writes traffic as each analyser's software would have saved it. Each method returns the path.</summary>
internal static class CaptureFiles
{
    private const int SigrokChunkBytes = 4 << 20, DSViewBlockBytes = 2 << 20;

    private static readonly int[] Pins = [.. Enumerable.Range(0, Traffic.Names.Length)];

    /// <summary>sigrok parts the changes of one time with spaces. vcd2fst needs a line for each.</summary>
    public static string Vcd(string path, Traffic traffic, char separator = ' ')
    {
        using var text = new StreamWriter(path, append: false, Encoding.ASCII, 1 << 16);
        text.Write("$comment\n  Acquisition with 4/8 channels at 24 MHz\n$end\n$timescale 1 ns $end\n$scope module bench $end\n");
        foreach (int pin in Pins)
            text.Write($"$var wire 1 {(char)('a' + pin)} {Traffic.Names[pin]} $end\n");
        text.Write("$upscope $end\n$enddefinitions $end\n");
        traffic.Play((slot, levels, changed) =>
        {
            text.Write($"#{slot * Traffic.SlotNanoseconds}");
            foreach (int pin in Pins)
            {
                if (Bit(changed, pin) != 0)
                    text.Write([separator, (char)('0' + Bit(levels, pin)), (char)('a' + pin)]);
            }

            text.Write('\n');
        });
        text.Write($"#{traffic.EndSlot * Traffic.SlotNanoseconds}\n");
        return path;
    }

    public static string SaleaeCsv(string path, Traffic traffic)
    {
        using var text = new StreamWriter(path, append: false, Encoding.ASCII, 1 << 16);
        text.Write($"Time [s],{string.Join(',', Traffic.Names)}\n");
        traffic.Play((slot, levels, _) =>
        {
            (long seconds, long nanoseconds) = Math.DivRem(slot * Traffic.SlotNanoseconds, 1_000_000_000);
            text.Write($"{seconds}.{nanoseconds:D9},{Bit(levels, 0)},{Bit(levels, 1)},{Bit(levels, 2)},{Bit(levels, 3)}\n");
        });
        return path;
    }

    /// <summary>Four channels of 3.3 V logic from an 8-bit oscilloscope, with noise and an overshoot after each edge.</summary>
    public static string RigolCsv(string path, Traffic traffic)
    {
        const int HighStep = 82, OvershootSteps = 20, NoiseSteps = 3, LowestStep = -OvershootSteps - NoiseSteps;
        string[] cells = [.. Enumerable.Range(LowestStep, 128 - LowestStep).Select(step => $"{step * 0.04:0.00e+00},")];
        using var text = new StreamWriter(path, append: false, Encoding.ASCII, 1 << 16);
        text.Write("X,CH1,CH2,CH3,CH4,Start,Increment,\r\nSequence,Volt,Volt,Volt,Volt,0.000000e+00,4.166667e-08,\r\n");
        var dice = new Random(1);
        long row = 0;
        int before = -1;
        Sample(traffic, SigrokChunkBytes, (_, samples) =>
        {
            foreach (byte levels in samples)
            {
                text.Write(row++);
                text.Write(',');
                foreach (int pin in Pins)
                {
                    int overshoot = before < 0 ? 0 : (Bit(levels, pin) - Bit(before, pin)) * OvershootSteps;
                    int step = (Bit(levels, pin) * HighStep) + overshoot + dice.Next(-NoiseSteps, NoiseSteps + 1);
                    text.Write(cells[step - LowestStep]);
                }

                text.Write("\r\n");
                before = levels;
            }
        });
        return path;
    }

    public static string SaleaeBinary(string folder, Traffic traffic)
    {
        Directory.CreateDirectory(folder);
        foreach (int pin in Pins)
        {
            List<(long Slot, int Level)> changes = [];
            traffic.Play((slot, levels, changed) => changes.AddRange(Bit(changed, pin) != 0 ? [(slot, Bit(levels, pin))] : []));
            using var file = new BinaryWriter(File.Create(Path.Join(folder, $"digital_{pin}.bin")));
            file.Write([.. "<SALEAE>"u8, .. new byte[8]]);
            file.Write(changes[0].Level);
            file.Write(0.0);
            file.Write(traffic.EndSlot * Traffic.SlotNanoseconds / 1e9);
            file.Write(changes.Count - 1L);
            foreach ((long slot, _) in changes.Skip(1))
                file.Write(slot * Traffic.SlotNanoseconds / 1e9);
        }

        return folder;
    }

    public static string Sigrok(string path, Traffic traffic)
    {
        using ZipArchive archive = new(File.Create(path), ZipArchiveMode.Create);
        Add(archive, "version", "2"u8);
        Add(archive, "metadata", Settings("[device 1]\ncapturefile=logic-1\ntotal probes=8\nsamplerate=24 MHz", 1, "unitsize=1"));
        Sample(traffic, SigrokChunkBytes, (number, samples) => Add(archive, $"logic-1-{number + 1}", samples));
        return path;
    }

    public static string DSView(string path, Traffic traffic)
    {
        using ZipArchive archive = new(File.Create(path), ZipArchiveMode.Create);
        Add(archive, "header",
            Settings("[header]\nsamplerate=24 MHz", 0, $"total samples={traffic.EndSlot * Traffic.SamplesPerSlot}"));
        Sample(traffic, DSViewBlockBytes * 8, (number, samples) =>
        {
            foreach (int pin in Pins)
            {
                byte[] block = new byte[(samples.Length + 7) / 8];
                for (int i = 0; i < samples.Length; i++)
                    block[i / 8] |= (byte)(Bit(samples[i], pin) << (i % 8));
                Add(archive, $"L-{pin}/{number}", block);
            }
        });
        return path;
    }

    private static int Bit(int bits, int pin) => (bits >> pin) & 1;

    private static byte[] Settings(string before, int firstProbe, string after) =>
        Encoding.ASCII.GetBytes(
            $"{before}\n{string.Concat(Pins.Select(pin => $"probe{firstProbe + pin}={Traffic.Names[pin]}\n"))}{after}\n");

    private static void Add(ZipArchive archive, string name, ReadOnlySpan<byte> content)
    {
        using Stream entry = archive.CreateEntry(name).Open();
        entry.Write(content);
    }

    /// <summary>Hands over the samples, a byte each, in numbered chunks.</summary>
    private static void Sample(Traffic traffic, int chunkSamples, Action<int, ReadOnlySpan<byte>> take)
    {
        byte[] chunk = new byte[chunkSamples];
        long written = 0;
        int held = 0;
        traffic.Play((slot, levels, _) => HoldUntil(slot, levels));
        HoldUntil(traffic.EndSlot, 0);
        if (written % chunkSamples > 0)
            take((int)(written / chunkSamples), chunk.AsSpan(0, (int)(written % chunkSamples)));

        void HoldUntil(long slot, int next)
        {
            for (long end = slot * Traffic.SamplesPerSlot; written < end;)
            {
                int start = (int)(written % chunkSamples), count = (int)Math.Min(end - written, chunkSamples - start);
                chunk.AsSpan(start, count).Fill((byte)held);
                written += count;
                if (start + count == chunkSamples)
                    take((int)(written / chunkSamples) - 1, chunk);
            }

            held = next;
        }
    }
}
