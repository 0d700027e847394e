namespace Latchlight.Captures.Formats.Vcd;

/// <summary>Numbers the identifier codes of a VCD in the order of their first declaration.</summary>
internal sealed class VcdCodes
{
    public const int Undeclared = -1;

    // All but the largest dumps get by with codes of one or two characters, which index a table.
    private const int ShortCodes = 1 << 14;

    private readonly int[] _short = new int[ShortCodes];
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> _long =
        new Dictionary<byte[], int>(new BytesComparer()).GetAlternateLookup<ReadOnlySpan<byte>>();

    public VcdCodes() => Array.Fill(_short, Undeclared);

    public int Count { get; private set; }

    /// <summary>The length of the longest code.</summary>
    public int Longest { get; private set; }

    public int Find(ReadOnlySpan<byte> code)
    {
        if (ShortIndex(code) is >= 0 and int index)
            return _short[index];
        return _long.TryGetValue(code, out int number) ? number : Undeclared;
    }

    public int Declare(ReadOnlySpan<byte> code)
    {
        if (Find(code) is not Undeclared and int known)
            return known;
        Longest = Math.Max(Longest, code.Length);
        if (ShortIndex(code) is >= 0 and int index)
            _short[index] = Count;
        else
            _long[code] = Count;
        return Count++;
    }

    private static int ShortIndex(ReadOnlySpan<byte> code) => code switch
    {
        [< 128 and var only] => only,
        [< 128 and var first, < 128 and var second] => (second << 7) | first,
        _ => -1,
    };

    private sealed class BytesComparer : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
