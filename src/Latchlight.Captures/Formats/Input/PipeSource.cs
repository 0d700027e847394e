using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Latchlight.Captures.Formats.Input;

/// <summary>A stream that cannot seek. It keeps what it has given until the last pass begins.</summary>
internal sealed class PipeSource : ByteSource
{
    private const int BlockBytes = 64 << 10;
    private const int BlocksAhead = 16;

    // A read from a silent pipe cannot be interrupted, so a thread of its own waits there and callers wait on this queue.
    private readonly BlockingCollection<ArraySegment<byte>> _blocks = new(BlocksAhead);
    private readonly CancellationTokenSource _closing = new();
    private readonly SpillBuffer _kept = new(maxBytesInMemory: 8 << 20);
    private readonly Lock _gate = new();
    private ExceptionDispatchInfo? _failure;
    private ArraySegment<byte> _block;
    private long _received;
    private bool _isKeeping = true;
    private bool _isAllKept;

    public PipeSource(Stream stream, string name, bool ownsStream)
        : base(stream, name, ownsStream) => new Thread(Pump) { IsBackground = true, Name = "Capture pipe" }.Start();

    public override long? Length => _isAllKept ? _received : null;

    public override long ReadToEnd(CancellationToken cancellation)
    {
        byte[] buffer = new byte[BlockBytes];
        while (Read(_received, buffer, cancellation) > 0)
        {
        }

        _isAllKept = true;
        return _received;
    }

    public override void BeginPass(bool isLast)
    {
        if (!_isKeeping)
        {
            throw new InvalidOperationException(
                $"{Name} is a pipe and has been read. Use Preview for all readings but the last.");
        }

        _isKeeping = !isLast || _isAllKept;
    }

    public override void Dispose()
    {
        // The pump may still be in its read, and uses the queue and the token after it. Neither holds a handle.
        _closing.Cancel();
        _kept.Dispose();
        base.Dispose();
    }

    protected override int ReadCore(long position, Span<byte> buffer, CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (position < _kept.Length)
                return _kept.Read(position, buffer);

            int count = Receive(buffer, cancellation);
            _received += count;
            if (_isKeeping)
                _kept.Append(buffer[..count]);
            return count;
        }
    }

    private int Receive(Span<byte> buffer, CancellationToken cancellation)
    {
        int total = 0;
        while (total < buffer.Length)
        {
            if (_block.Count == 0 && !TakeBlock(mayWait: total == 0, cancellation))
                break;
            int count = Math.Min(_block.Count, buffer.Length - total);
            _block.AsSpan(0, count).CopyTo(buffer[total..]);
            _block = _block[count..];
            total += count;
            if (_block.Count == 0)
                ArrayPool<byte>.Shared.Return(_block.Array!);
        }

        if (total == 0)
            _failure?.Throw();
        return total;
    }

    private bool TakeBlock(bool mayWait, CancellationToken cancellation) =>
        mayWait ? _blocks.TryTake(out _block, Timeout.Infinite, cancellation) : _blocks.TryTake(out _block);

    private void Pump()
    {
        try
        {
            while (true)
            {
                byte[] block = ArrayPool<byte>.Shared.Rent(BlockBytes);
                int count = Stream.Read(block);
                if (count == 0)
                    break;
                _blocks.Add(new(block, 0, count), _closing.Token);
            }
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }

        _blocks.CompleteAdding();
    }
}
