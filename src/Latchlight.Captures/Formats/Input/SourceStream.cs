namespace Latchlight.Captures.Formats.Input;

/// <summary>A source as a stream with a position of its own, for an archive, a decompressor or a transcoder to read.</summary>
internal sealed class SourceStream(ByteSource source) : Stream
{
    public CancellationToken Cancellation { get; set; }

    /// <summary>The last four bytes read, as a little-endian number. A whole gzip file ends with its content's length.</summary>
    public uint LastWord { get; private set; }

    public long BytesRead { get; private set; }

    /// <summary>Once this many bytes have been read, the stream seems to end.</summary>
    public long MaxBytesRead { get; set; } = long.MaxValue;

    public override bool CanRead => true;

    public override bool CanSeek => source.Length is not null;

    public override bool CanWrite => false;

    public override long Length => source.Length ?? throw new NotSupportedException();

    public override long Position
    {
        get;
        set => field = (ulong)value <= (ulong)(source.Length ?? long.MaxValue) ? value : throw new EndOfStreamException();
    }

    public override int Read(Span<byte> buffer)
    {
        int wanted = (int)Math.Min(buffer.Length, Math.Min(MaxBytesRead - BytesRead, source.Length - Position ?? long.MaxValue));
        int count = wanted == 0 ? 0 : source.Read(Position, buffer[..wanted], Cancellation);
        Position += count;
        BytesRead += count;
        foreach (byte value in buffer[Math.Max(0, count - sizeof(uint))..count])
            LastWord = (LastWord >> 8) | ((uint)value << 24);
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
