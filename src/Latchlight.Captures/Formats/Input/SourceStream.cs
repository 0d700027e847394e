namespace Latchlight.Captures.Formats.Input;

/// <summary>A stretch of a source as a forward-only stream, for a decompressor or a transcoder to read.</summary>
internal sealed class SourceStream(ByteSource source, long start = 0, long end = long.MaxValue) : Stream
{
    private long _position = start;

    public CancellationToken Cancellation { get; set; }

    /// <summary>The last four bytes read, as a little-endian number. A whole gzip file ends with its content's length.</summary>
    public uint LastWord { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _position;
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        buffer = buffer[..(int)Math.Min(buffer.Length, end - _position)];
        int count = buffer.IsEmpty ? 0 : source.Read(_position, buffer, Cancellation);
        _position += count;
        foreach (byte value in buffer[Math.Max(0, count - sizeof(uint))..count])
            LastWord = (LastWord >> 8) | ((uint)value << 24);
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
