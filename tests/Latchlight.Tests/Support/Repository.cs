namespace Latchlight.Tests.Support;

/// <summary>Finds files of the repository, and the outside test data that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.Join(Root, relativePath);

    /// <summary>A path in the outside test data. Skips the test where that data is absent.</summary>
    public static string Shared(string relativePath)
    {
        string path = Path.GetFullPath(Path.Join(Root, "..", "shared", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"The outside test data ../shared/{relativePath} is absent.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Join(folder.FullName, "Latchlight.slnx")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        return folder.FullName;
    }
}
