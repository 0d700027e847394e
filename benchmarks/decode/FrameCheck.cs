using System.Text.Json;

namespace Latchlight.DecodeBenchmark;

/// <summary>A time counts only if the program got every frame. Each check throws otherwise.</summary>
internal static class FrameCheck
{
    private const int Rows = 7;

    public static void Latchlight(Traffic traffic)
    {
        using FileStream file = File.OpenRead(Measurement.OutputFile);
        using var json = JsonDocument.Parse(file);
        IEnumerable<string> shown = json.RootElement.GetProperty("states").EnumerateArray()
            .Select(state => string.Concat(state.GetProperty("rows").EnumerateArray().Select(row => row.GetString())));
        IEnumerable<string> sent = traffic.Pictures()
            .Select(columns =>
                string.Concat(Enumerable.Range(0, Rows).SelectMany(row => columns.Select(column => ".#"[(column >> row) & 1]))));
        Require("latchlight", shown.TakeLast(traffic.Frames).SequenceEqual(sent));
    }

    public static void Sigrok(Traffic traffic) => Require("sigrok-cli",
        File.ReadLines(Measurement.OutputFile).TakeLast(traffic.Frames)
            .SequenceEqual(traffic.Pictures().Select(columns => $"spi-1: {BitConverter.ToString(columns).Replace('-', ' ')}")));

    /// <summary>
    /// vcd2fst decodes nothing, so its file is turned back into text, which must hold as many changes as were sent.
    /// </summary>
    public static void Fst(string path, Traffic traffic)
    {
        long sent = 0;
        traffic.Play((_, _, changed) => sent += int.PopCount(changed & ((1 << Traffic.Names.Length) - 1)));
        Measurement.Shell($"fst2vcd {path} | grep -c '^[01].$' >{Measurement.OutputFile}");
        Require("vcd2fst", File.ReadAllText(Measurement.OutputFile).Trim() == $"{sent}");
    }

    private static void Require(string program, bool isComplete)
    {
        if (!isComplete)
            throw new InvalidOperationException($"{program} did not get every frame.");
    }
}
