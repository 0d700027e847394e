using System.IO.Compression;
using System.IO.Hashing;
using Latchlight.Captures.Formats.Input;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Latchlight.Captures.Formats.Archives;

/// <summary>Inflates one entry, and checks its length and checksum. Readers of different entries may run at once.</summary>
internal sealed class ZipEntryReader : IDisposable
{
    private const int HeaderBytes = 30;

    private readonly ZipDirectory _archive;
    private readonly ZipEntry _entry;
    private readonly Stream _content;
    private readonly Crc32 _crc = new();

    public ZipEntryReader(ZipDirectory archive, ZipEntry entry, CancellationToken cancellation)
    {
        _archive = archive;
        _entry = entry;
        Left = entry.Length;
        Span<byte> header = stackalloc byte[HeaderBytes];
        if (archive.Source.Fill(entry.HeaderOffset, header, cancellation) < HeaderBytes || !header.StartsWith("PK\u0003\u0004"u8))
            throw Damaged();

        long start = entry.HeaderOffset + HeaderBytes + ReadUInt16LittleEndian(header[26..])
            + ReadUInt16LittleEndian(header[28..]);
        var stored = new SourceStream(archive.Source, start, start + entry.StoredLength) { Cancellation = cancellation };
        _content = entry.IsDeflated ? new DeflateStream(stored, CompressionMode.Decompress) : stored;
    }

    /// <summary>How many bytes are still to be read.</summary>
    public long Left { get; private set; }

    /// <summary>Fills the buffer, unless the entry ends first. Returns the number of bytes read.</summary>
    public int Read(Span<byte> buffer)
    {
        buffer = buffer[..(int)Math.Min(buffer.Length, Left)];
        try
        {
            _content.ReadExactly(buffer);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged(error);
        }

        _crc.Append(buffer);
        Left -= buffer.Length;
        return Left > 0 || _crc.GetCurrentHashAsUInt32() == _entry.Crc ? buffer.Length : throw Damaged();
    }

    public void Dispose() => _content.Dispose();

    private InputException Damaged(Exception? error = null) =>
        new(_archive.Name, $"entry {Printable.Quote(_entry.Name)}", "its data is damaged. Save or copy the file again.", error);
}
