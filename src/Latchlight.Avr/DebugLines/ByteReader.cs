using System.Text;

namespace Latchlight.Avr.DebugLines;

/// <summary>
/// Bounds the work that debug information can cause. Its parts refer to each other, so its size alone does not.
/// </summary>
internal sealed class WorkLimit
{
    private long _stepsLeft = 30_000_000;

    /// <exception cref="InvalidDataException">Far more has been done than any real file needs.</exception>
    public void Spend(long steps)
    {
        _stepsLeft -= steps;
        if (_stepsLeft < 0)
            throw new InvalidDataException("is too large to read");
    }
}

/// <summary>Reads little-endian values. Going past the end throws <see cref="InvalidDataException"/>.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes, WorkLimit work)
{
    private const int MaxStringBytes = 4096;

    private int _position;

    public bool IsAtEnd => _position == bytes.Length;

    /// <summary>A new reader that starts at an offset from this reader's first byte.</summary>
    public ByteReader At(long offset) => (ulong)offset <= (ulong)bytes.Length ? new(bytes[(int)offset..], work) : throw Damaged();

    /// <summary>Moves past some bytes, and gives a reader of those alone.</summary>
    public ByteReader Block(long length) => new(ReadBytes(length), work);

    public int Byte() => ReadBytes(1).Span[0];

    public long Unsigned(int size)
    {
        ReadOnlySpan<byte> taken = ReadBytes(size).Span;
        long value = 0;
        for (int index = Math.Min(size, sizeof(long)) - 1; index >= 0; index--)
            value = (value << 8) | taken[index];
        return value;
    }

    /// <summary>LEB128: seven bits to a byte, lowest first, with the top bit set in every byte but the last.</summary>
    public long Leb128(bool isSigned = false)
    {
        long value = 0;
        for (int shift = 0; shift < 70; shift += 7)
        {
            int next = Byte();
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
                return isSigned && next >= 0x40 && shift < 57 ? value | (-1L << (shift + 7)) : value;
        }

        throw Damaged();
    }

    /// <summary>Text that ends with a zero byte. Only paths are of use, so the rest of a longer text is dropped.</summary>
    public string Text()
    {
        int length = bytes.Span[_position..].IndexOf((byte)0);
        ReadOnlySpan<byte> text = length >= 0 ? ReadBytes(length + 1).Span[..^1] : throw Damaged();
        work.Spend(length);
        return Encoding.UTF8.GetString(text[..Math.Min(length, MaxStringBytes)]);
    }

    public static InvalidDataException Damaged() => new("is damaged");

    private ReadOnlyMemory<byte> ReadBytes(long length)
    {
        work.Spend(1);
        if ((ulong)length > (ulong)(bytes.Length - _position))
            throw Damaged();
        ReadOnlyMemory<byte> taken = bytes.Slice(_position, (int)length);
        _position += taken.Length;
        return taken;
    }
}
