using System.IO.Compression;
using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Formats.Archives;

/// <summary>A ZIP archive whose list of entries is within our limits. One thread at a time may read from it.</summary>
internal sealed class Archive
{
    // Deflate shrinks data 1032-fold at most. The bound keeps every sum of lengths far from overflowing.
    private const int MaxCompression = 1032;

    private readonly ByteSource _source;
    private readonly ZipArchive _zip;

    public Archive(ByteSource source, CancellationToken cancellation)
    {
        _source = source;
        long unclaimedBytes = source.ReadToEnd(cancellation);
        _zip = ReadList(source);

        // Entries that share their bytes would let a small file keep us busy for ever.
        foreach (ZipArchiveEntry entry in _zip.Entries)
        {
            bool fits = (ulong)entry.CompressedLength <= (ulong)unclaimedBytes;
            if (!fits || (ulong)entry.Length > (ulong)entry.CompressedLength * MaxCompression)
                throw DamagedList(source);
            unclaimedBytes -= entry.CompressedLength;
        }
    }

    public string Name => _source.Name;

    public int EntryCount => _zip.Entries.Count;

    /// <summary>The same archive for another thread, since a <see cref="ZipArchive"/> is not thread-safe.</summary>
    public Archive Reopen() => new(_source, CancellationToken.None);

    public ZipArchiveEntry? Find(string name) => _zip.GetEntry(name);

    /// <summary>Opens an entry, which may have been found in another opening of the archive.</summary>
    public EntryReader Open(ZipArchiveEntry entry) => new(Name, Find(entry.FullName) ?? throw DamagedList(_source));

    /// <summary>For each prefix, the entries named by it and a number, in the order of the numbers.</summary>
    public Dictionary<string, List<ZipArchiveEntry>> Series(char separator)
    {
        var numbered = new List<(string Prefix, int Number, ZipArchiveEntry Entry)>();
        foreach (ZipArchiveEntry entry in _zip.Entries)
        {
            int start = entry.FullName.LastIndexOf(separator) + 1;
            if (start > 0 && Settings.TryNumber(entry.FullName.AsSpan(start), out int number))
                numbered.Add((entry.FullName[..start], number, entry));
        }

        return numbered.OrderBy(part => part.Number).GroupBy(part => part.Prefix, part => part.Entry)
            .ToDictionary(series => series.Key, series => series.ToList());
    }

    /// <summary>Checks that a series of entries counts up from its first without a gap.</summary>
    public void CheckComplete(List<ZipArchiveEntry> series, string prefix, int first)
    {
        for (int i = 0; i < series.Count; i++)
        {
            string expected = $"{prefix}{first + i}";
            if (series[i].FullName != expected)
                throw new InputException(Name, $"entry {expected}", "this part of the samples is missing from the archive.");
        }
    }

    private static ZipArchive ReadList(ByteSource source)
    {
        // ZipArchive loads the whole list before it can be counted, so limit the bytes that it may read until then.
        var stream = new SourceStream(source) { MaxBytesRead = Limits.ArchiveListBytes };
        ZipArchive? zip = null;
        try
        {
            zip = new(stream, ZipArchiveMode.Read);
            if (zip.Entries.Count > Limits.ArchiveEntries)
                throw TooManyEntries(source);
            stream.MaxBytesRead = long.MaxValue;
            return zip;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            if (zip is null)
            {
                throw new InputException(source.Name, $"byte {source.Length}",
                    "the archive ends before its list of entries, so it is incomplete. Save or copy it again.", error);
            }

            throw stream.BytesRead < stream.MaxBytesRead ? DamagedList(source) : TooManyEntries(source);
        }
    }

    private static InputException TooManyEntries(ByteSource source) => new(source.Name, null,
        $"the archive's list passes the limit of {Limits.ArchiveEntries} entries or {Limits.ArchiveListBytes >> 20} MiB.");

    private static InputException DamagedList(ByteSource source) =>
        new(source.Name, null, "the archive's list of entries is damaged. Save or copy it again.");
}
