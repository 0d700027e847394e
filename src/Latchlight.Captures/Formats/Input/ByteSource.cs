namespace Latchlight.Captures.Formats.Input;

/// <summary>The bytes of a file or a pipe, read by position, so that each reader of them keeps its own place.</summary>
internal abstract class ByteSource(Stream stream, string name, bool ownsStream) : IDisposable
{
    public string Name => name;

    /// <summary>The number of bytes, or null for a pipe.</summary>
    public abstract long? Length { get; }

    protected Stream Stream => stream;

    public static ByteSource Open(string path) => Over(TextFile.Open(path), path, ownsStream: true);

    public static ByteSource Over(Stream stream, string name, bool ownsStream) =>
        stream.CanSeek ? new SeekableSource(stream, name, ownsStream) : new PipeSource(stream, name, ownsStream);

    /// <summary>Reads at least one byte, or none at the end. A pipe gives what it has without waiting for more.</summary>
    public int Read(long position, Span<byte> buffer, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return ReadCore(position, buffer, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(name, $"byte {position}", $"reading failed: {error.Message}", error);
        }
    }

    /// <summary>Fills the buffer, unless the end comes first. Returns the number of bytes read.</summary>
    public int Fill(long position, Span<byte> buffer, CancellationToken cancellation)
    {
        int total = 0;
        for (int count; total < buffer.Length && (count = Read(position + total, buffer[total..], cancellation)) > 0;)
            total += count;
        return total;
    }

    /// <summary>Makes every byte readable in any order, as an archive needs, and returns how many there are.</summary>
    public abstract long ReadToEnd(CancellationToken cancellation);

    /// <summary>Announces a reading from the start. During the last one, a pipe need not keep what it gives.</summary>
    public virtual void BeginPass(bool isLast)
    {
    }

    public virtual void Dispose()
    {
        if (ownsStream)
            stream.Dispose();
    }

    protected abstract int ReadCore(long position, Span<byte> buffer, CancellationToken cancellation);

    private sealed class SeekableSource(Stream stream, string name, bool ownsStream) : ByteSource(stream, name, ownsStream)
    {
        private readonly long _origin = stream.Position;
        private readonly Lock _gate = new();

        public override long? Length { get; } = Math.Max(0, stream.Length - stream.Position);

        public override long ReadToEnd(CancellationToken cancellation) => Length!.Value;

        protected override int ReadCore(long position, Span<byte> buffer, CancellationToken cancellation)
        {
            lock (_gate)
            {
                Stream.Position = _origin + position;
                return Stream.Read(buffer);
            }
        }
    }
}
