using System.Buffers;

namespace Latchlight.Captures.Formats;

/// <summary>A pooled list of changes that never grows. A reader that runs out of room delivers it and carries on.</summary>
internal sealed class ChangeBuffer(int capacity) : IDisposable
{
    private readonly Change[] _items = ArrayPool<Change>.Shared.Rent(capacity);

    public int Count { get; set; }

    public int Room => capacity - Count;

    public Span<Change> Written => _items.AsSpan(0, Count);

    public Span<Change> Free => _items.AsSpan(Count, Room);

    public void Add(Change change) => _items[Count++] = change;

    public void Dispose() => ArrayPool<Change>.Shared.Return(_items);
}
