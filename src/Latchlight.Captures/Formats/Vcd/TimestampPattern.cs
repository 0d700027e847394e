using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Latchlight.Captures.Formats.Vcd;

/// <summary>
/// A timestamp nearly always differs from the one before only in its last eight digits. One comparison confirms that, with
/// the <c>#</c> before and the space after, and leaves just those digits to be read.
/// </summary>
/// <remarks>A window is <see cref="Size"/> bytes that end with that space, so the digits are always in the same place.</remarks>
internal readonly struct TimestampPattern
{
    public const int Size = 16;

    /// <summary>Timestamps that match one pattern differ by less than this.</summary>
    public const long Range = 100_000_000;

    private const int FreeDigits = 8, FirstFreeDigit = Size - 1 - FreeDigits;

    // Each byte of a match lies from its minimum to that plus its range. Both are 128 lower here, because every processor
    // compares signed bytes in one instruction.
    private readonly Vector128<sbyte> _min;
    private readonly Vector128<sbyte> _range;
    private readonly long _leadingTicks;

    /// <param name="window">Ends with a timestamp and a space.</param>
    /// <param name="digits">How many digits the timestamp has.</param>
    /// <param name="ticks">Its value.</param>
    public TimestampPattern(ReadOnlySpan<byte> window, int digits, long ticks)
    {
        Length = digits + 2;
        Vector128<byte> places = Vector128<byte>.Indices;
        var isBefore = Vector128.LessThan(places, Vector128.Create((byte)(Size - Length)));
        Vector128<byte> isFixed = Vector128.LessThan(places, Vector128.Create((byte)FirstFreeDigit)) & ~isBefore;
        var isSpace = Vector128.Equals(places, Vector128.Create((byte)(Size - 1)));
        Vector128<byte> isFree = ~(isBefore | isFixed | isSpace);
        _min = Lowered((Vector128.Create(window) & isFixed) | (Vector128.Create((byte)'0') & isFree));
        _range = Lowered(isBefore | (Vector128.Create((byte)9) & isFree) | (Vector128.Create((byte)' ') & isSpace));
        _leadingTicks = ticks - (ticks % Range);

        static Vector128<sbyte> Lowered(Vector128<byte> bytes) => bytes.AsSByte() + Vector128.Create(sbyte.MinValue);
    }

    /// <summary>The bytes of a matching timestamp, with the space after it.</summary>
    public int Length { get; }

    /// <summary>Whether a timestamp is long enough to have a pattern, and short enough to fit one.</summary>
    public static bool Suits(int digits) => digits is >= FreeDigits and <= Size - 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(ReadOnlySpan<byte> window) =>
        Vector128.GreaterThan(Vector128.Create(window).AsSByte() - _min, _range).ExtractMostSignificantBits() == 0;

    /// <summary>The value of a match.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Read(ReadOnlySpan<byte> window) =>
        _leadingTicks + Digits.ParseEight(BinaryPrimitives.ReadUInt64LittleEndian(window[FirstFreeDigit..]));
}
