using System.Diagnostics;
using System.Globalization;

namespace Latchlight.DecodeBenchmark;

/// <summary>What a whole process cost.</summary>
/// <param name="Seconds">The median wall time.</param>
/// <param name="CpuSeconds">The user and system time of that run.</param>
/// <param name="PeakMebibytes">The largest resident set of any run, mapped pages included.</param>
internal sealed record Measurement(double Seconds, double CpuSeconds, double PeakMebibytes)
{
    /// <summary>Runs a command of the shell under GNU time, in the present folder, with its output going to a file.</summary>
    /// <param name="command">The program and its arguments.</param>
    /// <param name="runs">How many times.</param>
    /// <param name="feed">A command to pipe into it.</param>
    public static Measurement Of(string command, int runs, string? feed = null)
    {
        Console.Error.WriteLine($"  {command}");
        Measurement[] all = [.. Enumerable.Range(0, runs).Select(_ => Once(command, feed)).OrderBy(run => run.Seconds)];
        return all[runs / 2] with { PeakMebibytes = all.Max(run => run.PeakMebibytes) };
    }

    public static string OutputFile => "output";

    public static void Shell(string command)
    {
        using var process = Process.Start("sh", ["-c", command]);
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"This ended with status {process.ExitCode}: {command}");
    }

    private static Measurement Once(string command, string? feed)
    {
        File.Delete(OutputFile);
        long start = Stopwatch.GetTimestamp();
        Shell($"{(feed is null ? "exec" : feed + " |")} env time -o usage -f '%U %S %M' {command} >{OutputFile}");
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        double[] usage =
            [.. File.ReadAllText("usage").Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        return new(seconds, usage[0] + usage[1], usage[2] / 1024);
    }
}
