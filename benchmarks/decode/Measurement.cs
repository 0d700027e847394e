using System.Diagnostics;
using System.Globalization;

namespace Latchlight.DecodeBenchmark;

/// <summary>A command of the shell, whose output goes to <see cref="Measurement.OutputFile"/>.</summary>
/// <param name="Line">The program and its arguments.</param>
/// <param name="Check">Throws if the output is wrong.</param>
/// <param name="Feed">A command to pipe into it.</param>
internal sealed record Command(string Line, Action? Check = null, string? Feed = null);

/// <summary>What a whole process cost.</summary>
/// <param name="Seconds">The median wall time.</param>
/// <param name="CpuSeconds">The median user and system time.</param>
/// <param name="PeakMebibytes">The largest resident set of any run, mapped pages included.</param>
internal sealed record Measurement(double Seconds, double CpuSeconds, double PeakMebibytes)
{
    /// <summary>
    /// Runs commands under GNU time, in the present folder. They take turns, so that a drift in the machine's speed affects all
    /// alike.
    /// </summary>
    public static Measurement[] InTurns(int runs, params Command[] commands)
    {
        // Otherwise the kernel would be writing a new capture to disk during the runs.
        Shell("sync -f .");
        List<Measurement>[] results = [.. commands.Select(_ => new List<Measurement>())];
        for (int run = 0; run < runs; run++)
        {
            foreach ((int index, Command command) in commands.Index())
            {
                results[index].Add(Once(command.Line, command.Feed));
                if (run > 0)
                    continue;
                Console.Error.WriteLine($"  {command.Line}");
                command.Check?.Invoke();
            }
        }

        return Array.ConvertAll(results, all => new Measurement(
            all.Select(each => each.Seconds).Order().ElementAt(runs / 2),
            all.Select(each => each.CpuSeconds).Order().ElementAt(runs / 2),
            all.Max(each => each.PeakMebibytes)));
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
