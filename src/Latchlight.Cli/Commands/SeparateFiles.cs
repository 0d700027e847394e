using System.CommandLine;

namespace Latchlight.Cli.Commands;

/// <summary>Keeps a command from writing one file over another that it reads or writes.</summary>
internal static class SeparateFiles
{
    private const int MaxLinks = 40;

    /// <exception cref="UsageException">Two of these options name one file, however they spell it.</exception>
    public static void Require(ParseResult call, params string[] options)
    {
        StringComparer fileNames = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var optionOfFile = new Dictionary<string, string>(fileNames);
        foreach (string option in options)
        {
            if (call.GetValue<string>(option) is not { } path || string.IsNullOrWhiteSpace(path))
                continue;
            string file = Resolve(Path.GetFullPath(path), MaxLinks);
            if (!optionOfFile.TryAdd(file, option))
            {
                throw new UsageException(
                    $"{optionOfFile[file]} and {option} both name {Printable.Of(path)}, so one would be lost. "
                    + "Give each its own file.");
            }
        }
    }

    /// <summary>The path with every link in it followed, those among its folders too.</summary>
    private static string Resolve(string path, int linksLeft)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        string folder = Resolve(parent, linksLeft);
        var entry = new FileInfo(Path.Join(folder, Path.GetFileName(path)));
        return entry.LinkTarget is { } target && linksLeft > 0
            ? Resolve(Path.GetFullPath(target, folder), linksLeft - 1)
            : entry.FullName;
    }
}
