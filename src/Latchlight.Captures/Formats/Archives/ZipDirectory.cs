using System.Text;
using Latchlight.Captures.Formats.Input;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Latchlight.Captures.Formats.Archives;

/// <summary>One file in an archive, as the central directory describes it.</summary>
internal sealed record ZipEntry(string Name, bool IsDeflated, uint Crc, long Length, long StoredLength, long HeaderOffset);

/// <summary>The list of a ZIP archive's entries. PKWARE APPNOTE.TXT, section 4.3.</summary>
/// <remarks>
/// <see cref="System.IO.Compression.ZipArchive"/> will not do: it cannot read two entries at once, and it has no bound on what
/// it loads.
/// </remarks>
internal sealed class ZipDirectory
{
    private const int EndBytes = 22, LocatorBytes = 20, End64Bytes = 56, EntryBytes = 46;
    private const int MostDirectoryBytes = 64 << 20;
    private const int Stored = 0, Deflated = 8;

    private readonly Dictionary<string, ZipEntry> _entries = [];
    private readonly long _length;

    // Entries that share their bytes would let a small file keep us busy for ever.
    private long _storedLength;

    private ZipDirectory(ByteSource source, long length)
    {
        Source = source;
        _length = length;
    }

    public ByteSource Source { get; }

    public string Name => Source.Name;

    public static ZipDirectory Read(ByteSource source, CancellationToken cancellation)
    {
        var archive = new ZipDirectory(source, source.ReadToEnd(cancellation));
        (ulong count, ulong offset, ulong size) = archive.Locate(cancellation);
        if (count > Limits.ArchiveEntries || size > MostDirectoryBytes)
        {
            throw new InputException(source.Name, null,
                $"the archive has more than {Limits.ArchiveEntries} entries, which is the limit.");
        }

        using var directory = new BufferedStream(
            new SourceStream(source, archive.Within(offset)) { Cancellation = cancellation });
        byte[] buffer = new byte[EntryBytes + (3 * ushort.MaxValue)];
        long left = (long)size;
        for (ulong i = 0; i < count; i++)
            left -= archive.ReadEntry(directory, buffer, left);
        return archive;
    }

    public ZipEntry? Find(string name) => _entries.GetValueOrDefault(name);

    /// <summary>For each prefix, the entries named by it and a number, in the order of the numbers.</summary>
    public Dictionary<string, List<ZipEntry>> Series(char separator)
    {
        var numbered = new List<(string Prefix, int Number, ZipEntry Entry)>();
        foreach (ZipEntry entry in _entries.Values)
        {
            int start = entry.Name.LastIndexOf(separator) + 1;
            if (start > 0 && Settings.TryNumber(entry.Name.AsSpan(start), out int number))
                numbered.Add((entry.Name[..start], number, entry));
        }

        return numbered.OrderBy(part => part.Number).GroupBy(part => part.Prefix, part => part.Entry)
            .ToDictionary(series => series.Key, series => series.ToList());
    }

    /// <summary>Checks that a series of entries counts up from its first without a gap.</summary>
    public void CheckComplete(List<ZipEntry> series, string prefix, int first)
    {
        for (int i = 0; i < series.Count; i++)
        {
            if (series[i].Name != $"{prefix}{first + i}")
            {
                throw new InputException(Name, $"entry {prefix}{first + i}",
                    "this part of the samples is missing from the archive.");
            }
        }
    }

    private (ulong Count, ulong Offset, ulong Size) Locate(CancellationToken cancellation)
    {
        byte[] tail = new byte[Math.Min(_length, LocatorBytes + EndBytes + ushort.MaxValue)];
        Source.Fill(_length - tail.Length, tail, cancellation);
        int end = tail.AsSpan(0, Math.Max(0, tail.Length - EndBytes + 4)).LastIndexOf("PK\u0005\u0006"u8);
        if (end < 0)
        {
            throw new InputException(Name, $"byte {_length}",
                "the archive ends before its list of entries, so it is incomplete. Save or copy it again.");
        }

        if (end < LocatorBytes || !tail.AsSpan(end - LocatorBytes).StartsWith("PK\u0006\u0007"u8))
        {
            ReadOnlySpan<byte> record = tail.AsSpan(end);
            return (ReadUInt16LittleEndian(record[10..]), ReadUInt32LittleEndian(record[16..]),
                ReadUInt32LittleEndian(record[12..]));
        }

        Span<byte> record64 = stackalloc byte[End64Bytes];
        Source.Fill(Within(ReadUInt64LittleEndian(tail.AsSpan(end - LocatorBytes + 8))), record64, cancellation);
        return record64.StartsWith("PK\u0006\u0006"u8)
            ? (ReadUInt64LittleEndian(record64[32..]), ReadUInt64LittleEndian(record64[48..]),
                ReadUInt64LittleEndian(record64[40..]))
            : throw Damaged();
    }

    /// <summary>Adds the next entry, and returns the size of its record.</summary>
    private int ReadEntry(Stream directory, Span<byte> buffer, long left)
    {
        Span<byte> record = buffer[..EntryBytes];
        if (directory.ReadAtLeast(record, EntryBytes, throwOnEndOfStream: false) < EntryBytes
            || !record.StartsWith("PK\u0001\u0002"u8))
        {
            throw Damaged();
        }

        int nameBytes = ReadUInt16LittleEndian(record[28..]), extraBytes = ReadUInt16LittleEndian(record[30..]);
        Span<byte> rest = buffer.Slice(EntryBytes, nameBytes + extraBytes + ReadUInt16LittleEndian(record[32..]));
        if (EntryBytes + rest.Length > left || directory.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false) < rest.Length)
            throw Damaged();

        string name = Encoding.UTF8.GetString(rest[..nameBytes]);
        int method = ReadUInt16LittleEndian(record[10..]);
        if (method is not (Stored or Deflated) || (record[8] & 1) != 0)
        {
            throw new InputException(Name, $"entry {Printable.Quote(name)}",
                "it is encrypted, or packed by a method other than deflate.");
        }

        ReadOnlySpan<byte> large = LargeValues(rest.Slice(nameBytes, extraBytes));
        ulong length = Widen(record[24..], ref large), stored = Widen(record[20..], ref large);
        ulong offset = Widen(record[42..], ref large);

        // Deflate shrinks data 1032-fold at most. The bound keeps every sum of lengths far from overflowing.
        if (length > (ulong)Within(stored) * 1032)
            throw Damaged();
        _entries[name] = new(name, method == Deflated, ReadUInt32LittleEndian(record[16..]), (long)length, (long)stored,
            Within(offset));
        _storedLength += (long)stored;
        return _storedLength <= _length ? EntryBytes + rest.Length : throw Damaged();
    }

    /// <summary>The Zip64 extra field, which holds the values that do not fit 32 bits.</summary>
    private static ReadOnlySpan<byte> LargeValues(ReadOnlySpan<byte> extra)
    {
        while (extra.Length >= 4)
        {
            int size = Math.Min(ReadUInt16LittleEndian(extra[2..]), extra.Length - 4);
            if (ReadUInt16LittleEndian(extra) == 1)
                return extra.Slice(4, size);
            extra = extra[(4 + size)..];
        }

        return [];
    }

    private static ulong Widen(ReadOnlySpan<byte> field, ref ReadOnlySpan<byte> large)
    {
        if (ReadUInt32LittleEndian(field) != uint.MaxValue || !TryReadUInt64LittleEndian(large, out ulong value))
            return ReadUInt32LittleEndian(field);
        large = large[sizeof(ulong)..];
        return value;
    }

    private long Within(ulong bytes) => bytes <= (ulong)_length ? (long)bytes : throw Damaged();

    private InputException Damaged() => new(Name, null, "the archive's list of entries is damaged. Save or copy it again.");
}
