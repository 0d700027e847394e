using System.IO.Compression;
using System.IO.Hashing;

namespace Latchlight.Captures.Formats.Archives;

/// <summary>Inflates one entry, and checks its length and checksum, which <see cref="ZipArchive"/> does not.</summary>
internal sealed class EntryReader(string file, ZipArchiveEntry entry) : IDisposable
{
    private readonly Crc32 _crc = new();
    private Stream? _content;

    public long BytesLeft { get; private set; } = entry.Length;

    /// <summary>Fills the buffer, unless the entry ends first. Returns the number of bytes read.</summary>
    public int Read(Span<byte> buffer)
    {
        if (entry.IsEncrypted)
            throw Fault("it is encrypted. Save the capture without a password.");
        buffer = buffer[..(int)Math.Min(buffer.Length, BytesLeft)];
        try
        {
            _content ??= entry.Open();
            _content.ReadExactly(buffer);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Fault("its data is damaged, or packed by a method other than deflate. Save or copy the file again.", error);
        }

        _crc.Append(buffer);
        BytesLeft -= buffer.Length;
        if (BytesLeft == 0 && _crc.GetCurrentHashAsUInt32() != entry.Crc32)
            throw Fault("its data is damaged. Save or copy the file again.");
        return buffer.Length;
    }

    public void Dispose() => _content?.Dispose();

    private InputException Fault(string cause, Exception? error = null) =>
        new(file, $"entry {Printable.Quote(entry.FullName)}", cause, error);
}
