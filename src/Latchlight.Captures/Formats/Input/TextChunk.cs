using System.Buffers;

namespace Latchlight.Captures.Formats.Input;

/// <summary>A piece of a text file that ends between two tokens or two rows.</summary>
internal sealed class TextChunk : IDisposable
{
    public byte[] Buffer { get; private set; } = [];

    public int Length { get; set; }

    /// <summary>How many bytes after the text have arrived, which the next chunk will begin with.</summary>
    public int TailLength { get; set; }

    /// <summary>Whether this is the file's last token or row, and nothing follows to show that it is whole.</summary>
    public bool IsUnterminated { get; set; }

    /// <summary>Whether a token or row begins here that is longer than the limit. The chunk holds its start.</summary>
    public bool IsOverlong { get; set; }

    /// <summary>How much of the file has been read, where its length is known.</summary>
    public double? Progress { get; set; }

    public ReadOnlySpan<byte> Text => Buffer.AsSpan(0, Length);

    public ReadOnlySpan<byte> Tail => Buffer.AsSpan(Length, TailLength);

    /// <summary>Counts line feeds, or carriage returns in text that has only those.</summary>
    public static int CountLines(ReadOnlySpan<byte> text) =>
        text.Count((byte)'\n') is > 0 and int lines ? lines : text.Count((byte)'\r');

    /// <summary>Makes room, keeping the content.</summary>
    public void Reserve(int bytes)
    {
        if (Buffer.Length >= bytes)
            return;
        byte[] larger = ArrayPool<byte>.Shared.Rent(bytes);
        Buffer.CopyTo(larger, 0);
        Dispose();
        Buffer = larger;
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(Buffer);
        Buffer = [];
    }
}
