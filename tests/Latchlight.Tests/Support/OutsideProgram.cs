using System.Diagnostics;

namespace Latchlight.Tests.Support;

/// <summary>Runs a program that is not ours. Skips the test where the program is not installed.</summary>
internal static class OutsideProgram
{
    public static string Find(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Join(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not installed.");
        return path;
    }

    /// <summary>Runs the program in a folder, asserts that it succeeds, and returns its standard output.</summary>
    public static string Run(string folder, string name, params string[] arguments)
    {
        var start = new ProcessStartInfo(Find(name), arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{name} exited with {process.ExitCode}: {errors.Result}");
        return output;
    }
}
