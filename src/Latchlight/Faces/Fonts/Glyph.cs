namespace Latchlight.Faces;

/// <summary>The 5 × 7 dots of one character cell. The default value is blank.</summary>
public readonly record struct Glyph
{
    /// <summary>The number of columns.</summary>
    public const int Width = 5;

    /// <summary>The number of rows.</summary>
    public const int Height = 7;

    internal const ulong AllDots = 0x7F_7F_7F_7F_7F;

    internal Glyph(ulong bits) => Bits = bits & AllDots;

    /// <summary>One byte per column, the left one lowest, as <see cref="Bit"/> lays them out.</summary>
    internal ulong Bits { get; }

    /// <summary>Whether a dot is lit.</summary>
    /// <param name="x">The column, 0 at the left.</param>
    /// <param name="y">The row, 0 at the top.</param>
    public bool this[int x, int y]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Height, nameof(y));
            return (Column(x) >> y & 1) != 0;
        }
    }

    /// <summary>Makes a glyph from the bytes that an HCMS display takes.</summary>
    /// <param name="columns">Five bytes, left column first. Bit 0 is the top row; bit 7 has no LED and is ignored.</param>
    public static Glyph FromColumns(ReadOnlySpan<byte> columns)
    {
        if (columns.Length != Width)
            throw new SettingException(Setting.Font, $"A glyph has {Width} columns, not {columns.Length}.");
        return new(columns[0] | (ulong)columns[1] << 8 | (ulong)columns[2] << 16
            | (ulong)columns[3] << 24 | (ulong)columns[4] << 32);
    }

    /// <summary>Makes a glyph from a drawing.</summary>
    /// <param name="rows">Seven strings of five characters, top row first: <c>#</c> is lit and <c>.</c> is dark.</param>
    public static Glyph FromRows(params ReadOnlySpan<string> rows)
    {
        if (rows.Length != Height)
            throw new SettingException(Setting.Font, $"A glyph has {Height} rows, not {rows.Length}.");

        ulong bits = 0;
        for (int y = 0; y < Height; y++)
        {
            ReadOnlySpan<char> row = rows[y];
            if (row.Length != Width || row.ContainsAnyExcept('#', '.'))
                throw new SettingException(Setting.Font, $"Row {y + 1} is {Printable.Quote(row)}; write five of '#' and '.'.");
            bits |= RowBits(row, y);
        }

        return new(bits);
    }

    /// <summary>One column as an HCMS display takes it: bit 0 is the top row.</summary>
    /// <param name="x">The column, 0 at the left.</param>
    public byte Column(int x)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)x, (uint)Width, nameof(x));
        return (byte)(Bits >> (8 * x));
    }

    /// <summary>The seven rows as <see cref="FromRows"/> takes them, with spaces between.</summary>
    public override string ToString()
    {
        var rows = new string[Height];
        Span<char> row = stackalloc char[Width];
        for (int y = 0; y < Height; y++)
        {
            for (int x = 0; x < Width; x++)
                row[x] = this[x, y] ? '#' : '.';
            rows[y] = row.ToString();
        }

        return string.Join(' ', rows);
    }

    internal static ulong Bit(int x, int y) => 1UL << (8 * x + y);

    internal static ulong RowBits(ReadOnlySpan<char> row, int y)
    {
        ulong bits = 0;
        for (int x = 0; x < Width; x++)
            bits |= row[x] == '#' ? Bit(x, y) : 0;
        return bits;
    }
}
