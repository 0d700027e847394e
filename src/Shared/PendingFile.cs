namespace Latchlight;

/// <summary>A file written under a temporary name, so that a failed or interrupted run leaves the old file as it was.</summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string _target;
    private readonly string? _temporary;

    /// <exception cref="IOException">The file cannot be written; the message names it.</exception>
    public PendingFile(string path)
    {
        try
        {
            var file = new FileInfo(path);
            if (Directory.Exists(path))
                throw new IOException("it is a folder. Give a file name.");
            if (file.Directory is { Exists: false })
                throw new IOException("its folder does not exist. Create it first.");

            // Renaming onto a link or a device would replace it, where the user means what lies behind it.
            bool isDevice = file.FullName.StartsWith("/dev/", StringComparison.Ordinal)
                && !file.FullName.StartsWith("/dev/shm/", StringComparison.Ordinal);
            _target = isDevice || file.LinkTarget is null
                ? file.FullName
                : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            isDevice |= _target is "/dev/null" or "/dev/full";
            _temporary = isDevice ? null : Path.Join(Path.GetDirectoryName(_target), $".latchlight-{Path.GetRandomFileName()}");
            Stream = new FileStream(
                _temporary ?? _target, isDevice ? FileMode.Open : FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error is UnauthorizedAccessException ? "permission denied. Choose another folder." : error.Message;
            throw new IOException($"Cannot write {Printable.Of(path)}: {cause}", error);
        }
    }

    public Stream Stream { get; }

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new PendingFile(path);
        write(file.Stream);
        file.Commit();
    }

    /// <summary>Gives the file its real name.</summary>
    public void Commit()
    {
        Stream.Dispose();
        if (_temporary is not null)
            File.Move(_temporary, _target, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        catch (IOException)
        {
            // Only an abandoned file gets here with bytes unwritten, and the failure that abandoned it is on its way up.
        }

        if (_temporary is not null)
            File.Delete(_temporary);
    }
}
