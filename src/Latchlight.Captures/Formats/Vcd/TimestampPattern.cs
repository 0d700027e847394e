using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Latchlight.Captures.Formats.Vcd;

/// <summary>
/// A timestamp nearly always differs from the one before only in its last eight digits. One comparison confirms that, with
/// the <c>#</c> before and the space after, and leaves just those digits to be read.
/// </summary>
internal readonly struct TimestampPattern
{
    private const int FreeDigits = 8, Size = 16;

    // Each byte of a match lies from its least value to that plus its range.
    private readonly Vector128<byte> _least;
    private readonly Vector128<byte> _range;
    private readonly long _stem;

    /// <param name="text">Begins with a timestamp, and is at least 16 bytes long.</param>
    /// <param name="digits">How many digits it has.</param>
    /// <param name="ticks">Its value.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TimestampPattern(ReadOnlySpan<byte> text, int digits, long ticks)
    {
        var space = Vector128.Create((sbyte)(digits + 1));
        Vector128<sbyte> places = Vector128<sbyte>.Indices;
        Vector128<byte> isFixed = Vector128.LessThan(places, space - Vector128.Create((sbyte)FreeDigits)).AsByte();
        Vector128<byte> isFree = Vector128.LessThan(places, space).AsByte() & ~isFixed;
        _least = (Vector128.Create(text) & isFixed) | (Vector128.Create((byte)'0') & isFree);
        _range = (Vector128.Create((byte)9) & isFree) | (Vector128.Create((byte)' ') & Vector128.Equals(places, space).AsByte())
            | Vector128.GreaterThan(places, space).AsByte();
        _stem = ticks - (ticks % 100_000_000);
        Length = digits + 2;
    }

    /// <summary>The bytes of a match, with the space after it.</summary>
    public int Length { get; }

    /// <summary>Whether a timestamp is long enough to have a pattern, and short enough to fit one.</summary>
    public static bool Suits(int digits) => digits is >= FreeDigits and <= Size - 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(ReadOnlySpan<byte> text)
    {
        Vector128<byte> excess = Vector128.Create(text) - _least;
        return Vector128.Min(excess, _range) == excess;
    }

    /// <summary>The value of a match. The text must be at least 24 bytes long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Read(ReadOnlySpan<byte> text) =>
        _stem + Digits.ParseEight(BinaryPrimitives.ReadUInt64LittleEndian(text[((Length - 1 - FreeDigits) & (Size - 1))..]));
}
