using System.Globalization;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>Saleae Logic 1 can write all channels as one number, under a heading such as <c>Data[Hex]</c>.</summary>
internal static class PackedLevels
{
    /// <summary>The channels of the largest analyser that Logic 1 drives.</summary>
    public const int Channels = 16;

    public static NumberStyles? StyleOf(string heading) => heading.Replace(" ", "").ToLowerInvariant() switch
    {
        "data[hex]" => NumberStyles.AllowHexSpecifier,
        "data[bin]" or "data[binary]" => NumberStyles.AllowBinarySpecifier,
        "data[dec]" or "data[decimal]" => NumberStyles.None,
        _ => null,
    };

    public static bool HasPrefix(ReadOnlySpan<byte> cell) => cell is [(byte)'0', (byte)'x' or (byte)'b', _, ..];

    public static bool TryParse(ReadOnlySpan<byte> cell, NumberStyles style, out ushort levels)
    {
        Span<byte> digits = stackalloc byte[2 * Channels];
        int count = 0;
        foreach (byte digit in cell[(HasPrefix(cell) && (cell[1] == 'x' || style != NumberStyles.AllowHexSpecifier) ? 2 : 0)..])
        {
            if (digit != ' ' && count < digits.Length)
                digits[count++] = digit;
        }

        return ushort.TryParse(digits[..count], style, CultureInfo.InvariantCulture, out levels);
    }
}
