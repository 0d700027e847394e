using System.Runtime.InteropServices;
using Latchlight.DecodeBenchmark;

// Times `latchlight decode` against its peers, and prints the tables of docs/performance.md.
const int Runs = 7;
const string NamedPins = "din=DIN,clk=CLK,ce=CE,rs=RS";

if (args.Except(["--no-sigrok", "--small"]).Any() || !File.Exists("Latchlight.slnx"))
{
    Console.Error.WriteLine(
        "usage, from the repository's root: dotnet run -c Release --project benchmarks/decode -- [--no-sigrok] [--small]");
    Console.Error.WriteLine("It needs Debian's sigrok-cli, gtkwave and time, and 3 GB of temporary space.");
    return 2;
}

string root = Environment.CurrentDirectory;
DirectoryInfo scratch = Directory.CreateTempSubdirectory("latchlight-benchmark-");
try
{
    Console.Error.WriteLine("Publishing the native binary, and writing the captures…");
    Measurement.Shell($"dotnet publish src/Latchlight.Cli -c Release -o '{scratch.FullName}' --verbosity quiet >&2");
    Environment.CurrentDirectory = scratch.FullName;
    var traffic = new Traffic(frames: args.Contains("--small") ? 640 : 20_000);
    string vcd = CaptureFiles.Vcd("big.vcd", traffic), session = CaptureFiles.Sigrok("big.sr", traffic);
    List<string> lines = [Machine(), "", .. AgainstPeers(traffic, vcd, session), "", .. OtherCaptures(traffic, vcd, session)];
    lines.ForEach(Console.WriteLine);
    return 0;
}
catch (InvalidOperationException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
finally
{
    Environment.CurrentDirectory = root;
    scratch.Delete(recursive: true);
}

IEnumerable<string> AgainstPeers(Traffic traffic, string vcd, string session)
{
    yield return "| Capture | Peer | Its time | Latchlight | Times faster | Target |";
    yield return "|---|---|--:|--:|--:|--:|";
    (string, string)[] inputs = [(session, ""), (vcd, "-I vcd:downsample=125 ")];
    foreach ((string file, string input) in args.Contains("--no-sigrok") ? [] : inputs)
    {
        Measurement sigrok = Measurement.Of($"sigrok-cli {input}-i {file} -P spi:clk=CLK:mosi=DIN:cs=CE -A spi=mosi-transfer",
            runs: 1);
        FrameCheck.Sigrok(traffic);
        yield return Row(file, "`sigrok-cli`, SPI decoder", sigrok, target: 100);
    }

    string oneALine = CaptureFiles.Vcd("lines.vcd", traffic, separator: '\n');
    Measurement conversion = Measurement.Of($"vcd2fst {oneALine} big.fst", runs: 3);
    FrameCheck.Fst("big.fst", traffic);
    yield return Row(oneALine, "`vcd2fst`, which only converts", conversion, target: 4);
    File.Delete(oneALine);
    yield return Row(vcd, "`wc -l`, the floor", Measurement.Of($"wc -l {vcd}", Runs), target: 0.25);

    string Row(string file, string peer, Measurement theirs, double target)
    {
        double ours = Decode(file, traffic).Seconds, ratio = theirs.Seconds / ours;
        string verdict = ratio < target ? $"{target}, missed" : $"{target}";
        return $"| {Describe(file)} | {peer} | {theirs.Seconds:G3} s | {ours:0.000} s | {ratio:G3} | {verdict} |";
    }
}

static IEnumerable<string> OtherCaptures(Traffic traffic, string vcd, string session)
{
    yield return "| Capture | Case | Time | CPU time | Peak memory |";
    yield return "|---|---|--:|--:|--:|";
    foreach (string file in new[] { vcd, session })
    {
        yield return Row(file, "part and pins given", Decode(file, traffic));
        yield return Row(file, "no options", Decode(file, traffic, pins: null));
        yield return Row(file, "through a pipe, no options", Decode("-", traffic, pins: null, feed: $"cat {file}"));
    }

    Measurement.Shell($"gzip -1 {vcd}");
    Traffic longer = new(10 * traffic.Frames), chain = new(traffic.Frames / 32, packages: 32);
    yield return Once(vcd + ".gz", "part and pins given", traffic);
    yield return Once(CaptureFiles.SaleaeCsv("big.csv", traffic), "part and pins given", traffic);
    yield return Once(CaptureFiles.DSView("big.dsl", traffic), "part and pins given", traffic);
    yield return Once(CaptureFiles.SaleaeBinary("saleae", traffic), "part and pins given", traffic, "din=@0,clk=@1,ce=@2,rs=@3");
    yield return Once(CaptureFiles.Vcd("chain.vcd", chain), "256 characters", chain);
    yield return Once(CaptureFiles.Vcd("longer.vcd", longer), "ten times the frames", longer);
    yield return Once(CaptureFiles.Sigrok("longer.sr", longer), "ten times the frames", longer);

    static string Once(string file, string note, Traffic traffic, string pins = NamedPins)
    {
        string row = Row(file, note, Decode(file, traffic, pins, runs: 3));
        Measurement.Shell($"rm -r {file}");
        return row;
    }

    static string Row(string file, string note, Measurement ours) =>
        $"| {Describe(file)} | {note} | {ours.Seconds:0.00} s | {ours.CpuSeconds:0.00} s | {ours.PeakMebibytes:0} MiB |";
}

static Measurement Decode(string file, Traffic traffic, string? pins = NamedPins, string? feed = null, int runs = Runs)
{
    // Otherwise the kernel would be writing the new capture to disk during the runs.
    Measurement.Shell("sync -f .");
    string options = pins is null ? "" : $" --part HCMS-3916 --count {traffic.Packages} --pins {pins}";
    Measurement measurement = Measurement.Of($"./latchlight decode {file}{options} --json", runs, feed);
    FrameCheck.Latchlight(traffic);
    return measurement;
}

static string Describe(string path) => Directory.Exists(path)
    ? $"Saleae binary, {new DirectoryInfo(path).EnumerateFiles().Sum(file => file.Length) / 1e6:0} MB"
    : $"{path[path.IndexOf('.')..]}, {new FileInfo(path).Length / 1e6:0.#} MB";

static string Machine()
{
    string? processor =
        File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal));
    return $"{processor?.Split(": ")[^1] ?? $"{RuntimeInformation.ProcessArchitecture}"}, {Environment.ProcessorCount} cores, "
        + $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}.";
}
