using System.Runtime.InteropServices;

namespace Latchlight.DecodeBenchmark;

/// <summary>Writes the captures into the present folder, measures, and gives the results as Markdown.</summary>
internal sealed class Tables(BenchmarkOptions options)
{
    private const int Runs = 9, FewRuns = 3;
    private const string Given = "part and pins given";

    private readonly string _tool = options.Tool ?? "./latchlight";
    private readonly Traffic _traffic = new(frames: options.IsSmall ? 640 : 20_000);

    public IEnumerable<string> Lines()
    {
        Console.Error.WriteLine("Writing the captures…");
        Case vcd = new(CaptureFiles.Vcd("big.vcd", _traffic), _traffic);
        Case session = new(CaptureFiles.Sigrok("big.sr", _traffic), _traffic);
        Case csv = new(CaptureFiles.SaleaeCsv("big.csv", _traffic), _traffic);
        return [Machine(), "", .. AgainstPeers(vcd, session), "", .. EachCapture(vcd, session, csv), "", .. Oscilloscope(csv)];
    }

    private static string Machine()
    {
        string? processor =
            File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal));
        return $"{processor?.Split(": ")[^1] ?? $"{RuntimeInformation.ProcessArchitecture}"}, "
            + $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, "
            + $"{RuntimeInformation.FrameworkDescription}.";
    }

    private static string Target(double ratio, double target) => ratio < target ? $"{target}, missed" : $"{target}";

    private IEnumerable<string> AgainstPeers(Case vcd, Case session)
    {
        yield return "| Capture | Peer | Its time | Latchlight | Times faster | Target |";
        yield return "|---|---|--:|--:|--:|--:|";
        (Case, string)[] inputs = [(session, ""), (vcd, "-I vcd:downsample=125 ")];
        foreach ((Case capture, string input) in options.SkipsSigrok ? [] : inputs)
        {
            var sigrok = new Command($"sigrok-cli {input}-i {capture.Path} -P spi:clk=CLK:mosi=DIN:cs=CE -A spi=mosi-transfer",
                () => FrameCheck.Sigrok(_traffic));
            Measurement theirs = Measurement.InTurns(runs: 1, sigrok)[0];
            yield return Row(capture, "`sigrok-cli`, SPI decoder",
                [theirs, .. Measurement.InTurns(Runs, capture.By(_tool))], 100);
        }

        if (!options.IsQuick)
        {
            Case lines = new(CaptureFiles.Vcd("lines.vcd", _traffic, separator: '\n'), _traffic);
            var convert = new Command($"vcd2fst {lines.Path} big.fst", () => FrameCheck.Fst("big.fst", _traffic));
            yield return Row(lines, "`vcd2fst`, which only converts", Measurement.InTurns(FewRuns, convert, lines.By(_tool)), 4);
            File.Delete(lines.Path);
        }

        yield return Row(vcd, "`wc -l`, the floor", Measurement.InTurns(Runs, new($"wc -l {vcd.Path}"), vcd.By(_tool)), 0.2);

        static string Row(Case capture, string peer, Measurement[] both, double target)
        {
            double theirs = both[0].Seconds, ours = both[1].Seconds;
            return $"| {capture} | {peer} | {theirs:G3} s | {ours:0.000} s | {theirs / ours:G3} "
                + $"| {Target(theirs / ours, target)} |";
        }
    }

    private IEnumerable<string> EachCapture(Case vcd, Case session, Case csv)
    {
        bool compares = options.OtherTool is not null;
        yield return "| Capture | Case | Time | CPU time | Peak memory |"
            + (compares ? " Over the other's time | CPU time |" : "");
        yield return "|---|---|--:|--:|--:|" + (compares ? "--:|--:|" : "");
        foreach (Case capture in new[] { vcd, session })
        {
            yield return Row(capture, Given);
            yield return Row(capture with { Pins = null }, "no options");
            yield return Row(capture with { Pins = null, IsPiped = true }, "through a pipe, no options");
        }

        Measurement.Shell($"gzip -1 -k -f {vcd.Path}");
        Traffic longer = new(10 * _traffic.Frames), chain = new(_traffic.Frames / 32, packages: 32);
        yield return Once(vcd with { Path = vcd.Path + ".gz" }, Given);
        yield return Row(csv, Given);
        yield return Once(new(CaptureFiles.DSView("big.dsl", _traffic), _traffic), Given);
        yield return Once(new(CaptureFiles.SaleaeBinary("saleae", _traffic), _traffic) { Pins = Case.PinsByPlace }, Given);
        yield return Once(new(CaptureFiles.Vcd("chain.vcd", chain), chain), "256 characters");
        if (options.IsQuick)
            yield break;
        yield return Once(new(CaptureFiles.Vcd("longer.vcd", longer), longer), "ten times the frames");
        yield return Once(new(CaptureFiles.Sigrok("longer.sr", longer), longer), "ten times the frames");

        string Once(Case capture, string note)
        {
            string row = Row(capture, note, FewRuns);
            if (options.KeptFolder is null)
                Measurement.Shell($"rm -r {capture.Path}");
            return row;
        }

        string Row(Case capture, string note, int runs = Runs)
        {
            string[] tools = options.OtherTool is { } other ? [_tool, other] : [_tool];
            Measurement[] results = Measurement.InTurns(runs, [.. tools.Select(capture.By)]);
            Measurement ours = results[0], theirs = results[^1];
            return $"| {capture} | {note} | {ours.Seconds:0.00} s | {ours.CpuSeconds:0.00} s | {ours.PeakMebibytes:0} MiB |"
                + (compares ? $" {ours.Seconds / theirs.Seconds:0.00} | {ours.CpuSeconds / theirs.CpuSeconds:0.00} |" : "");
        }
    }

    private IEnumerable<string> Oscilloscope(Case logic)
    {
        // At 24 MHz, 417 ms make ten million rows.
        var traffic = new Traffic(frames: options.IsSmall ? 20 : 416);
        Case scope = new(CaptureFiles.RigolCsv("scope.csv", traffic), traffic) { Pins = Case.PinsByPlace };
        Measurement[] results = Measurement.InTurns(FewRuns, scope.By(_tool), logic.By(_tool));
        double speed = scope.Megabytes / results[0].Seconds, ratio = speed / (logic.Megabytes / results[1].Seconds);
        yield return "| Oscilloscope's capture | Rows | Time | Peak memory | Speed | Over the logic CSV's speed | Target |";
        yield return "|---|--:|--:|--:|--:|--:|--:|";
        yield return $"| {scope} | {traffic.EndSlot * Traffic.SamplesPerSlot:N0} | {results[0].Seconds:0.00} s "
            + $"| {results[0].PeakMebibytes:0} MiB | {speed:0} MB/s | {ratio:0.00} | {Target(ratio, 0.5)} |";
    }
}
