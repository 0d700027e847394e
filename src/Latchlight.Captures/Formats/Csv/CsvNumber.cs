using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>Reads the numbers in a table exactly, in the forms that analysers write and spreadsheets leave.</summary>
internal static class CsvNumber
{
    public const int NoLevel = -1;

    private const int MaxNumberLength = 80, DigitsIn64Bits = 19;

    // Far beyond every limit, yet far from overflowing. Larger numbers read as about this.
    private static readonly Int128 Huge = Int128.One << 100;

    /// <summary>
    /// The level in a cell, which a spreadsheet may have made <c>1.00</c> or <c>TRUE</c>, or <see cref="NoLevel"/>.
    /// </summary>
    public static int LevelOf(ReadOnlySpan<byte> cell) => cell switch
    {
        [(byte)'0'] => Change.Low,
        [(byte)'1'] => Change.High,
        [(byte)'x' or (byte)'X' or (byte)'z' or (byte)'Z'] => Change.Unknown,
        _ when Ascii.EqualsIgnoreCase(cell, "false"u8) => Change.Low,
        _ when Ascii.EqualsIgnoreCase(cell, "true"u8) => Change.High,
        _ when TryParsePlain(cell, 9, out Int128 value) && (value == 0 || value == 1_000_000_000) =>
            value == 0 ? Change.Low : Change.High,
        _ => NoLevel,
    };

    /// <summary>Reads a number, times a power of ten, and rounds it.</summary>
    /// <param name="cell">
    /// The text, with a decimal point or comma, and perhaps an exponent, digit groups or a unit of time.
    /// </param>
    /// <param name="scale">The power of ten. A unit in the cell replaces it with the one that gives picoseconds.</param>
    /// <param name="isWhole">Whether a lone point or comma separates thousands, as in <c>1,025</c>.</param>
    /// <param name="value">The result.</param>
    public static bool TryParse(ReadOnlySpan<byte> cell, int scale, bool isWhole, out Int128 value)
    {
        value = 0;
        if (cell.IsEmpty || cell.Length > MaxNumberLength)
            return false;
        return (!(isWhole && cell.ContainsAny(".,"u8)) && TryParsePlain(cell, scale, out value))
            || TryParseFormatted(cell, scale, isWhole, out value);
    }

    private static bool TryParseFormatted(ReadOnlySpan<byte> cell, int scale, bool isWhole, out Int128 value)
    {
        string text = Normalise(TextFile.Decode(cell));
        int unitStart = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        if (TimeUnits.ScaleOf(text[unitStart..]) is { } unit)
        {
            text = text[..unitStart];
            scale = unit;
        }

        if (text is ['(', .., ')'] or [_, .., '-'])
            text = "-" + text.Trim('(', ')', '-');
        return TryParsePlain(Encoding.UTF8.GetBytes(WithoutGroups(text, isWhole)), scale, out value);
    }

    private static string Normalise(string text) => string.Concat(text
        .Where(character => character == '\t' || !(char.IsWhiteSpace(character) || character is '\'' or '’'))
        .Select(character => character switch
        {
            '−' => '-',
            >= '！' and <= '～' => (char)(character - '！' + '!'),
            _ => character,
        }));

    /// <summary>A mark separates thousands if it recurs or a different mark follows it, and three digits come after it.</summary>
    private static string WithoutGroups(string text, bool isWhole)
    {
        int first = text.AsSpan().IndexOfAny('.', ','), last = text.AsSpan().LastIndexOfAny('.', ',');
        if (first < 0 || (first == last && !isWhole))
            return text;
        int end = text[first] == text[last] ? text.Length : last;
        string[] groups = text[..end].Split(text[first]);
        return groups.Skip(1).All(group => group.Length == 3) ? string.Concat(groups) + text[end..] : text;
    }

    private static bool TryParsePlain(ReadOnlySpan<byte> text, int scale, out Int128 value)
    {
        value = 0;
        bool isNegative = text is [(byte)'-', ..];
        text = text is [(byte)'-' or (byte)'+', .. var unsigned] ? unsigned : text;
        ReadOnlySpan<byte> whole = TakeDigits(ref text), fraction = [];
        if (text is [(byte)'.' or (byte)',', ..])
        {
            text = text[1..];
            fraction = TakeDigits(ref text);
        }

        short exponent = 0;
        if (whole.Length + fraction.Length == 0 || (!text.IsEmpty && !(text[0] is (byte)'e' or (byte)'E'
            && short.TryParse(text[1..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent))))
        {
            return false;
        }

        // Take the digits that stand before the point once it has moved, then round by the next.
        int kept = Math.Min(whole.Length + exponent + scale, 2 * MaxNumberLength), place = 0;
        if (kept >= whole.Length && kept <= DigitsIn64Bits)
        {
            ulong small = Append(Append(0, whole), fraction[..Math.Min(fraction.Length, kept - whole.Length)]);
            for (place = whole.Length + fraction.Length; place < kept; place++)
                small *= 10;
            value = small;
        }

        for (; place < kept && value < Huge; place++)
            value = (value * 10) + DigitAt(whole, fraction, place);
        if (kept >= 0 && DigitAt(whole, fraction, kept) >= 5)
            value++;
        value = isNegative ? -value : value;
        return true;
    }

    private static ulong Append(ulong number, ReadOnlySpan<byte> digits)
    {
        foreach (byte digit in digits)
            number = (number * 10) + (digit - (uint)'0');
        return number;
    }

    private static uint DigitAt(ReadOnlySpan<byte> whole, ReadOnlySpan<byte> fraction, int place)
    {
        if (place >= whole.Length + fraction.Length)
            return 0;
        return (place < whole.Length ? whole[place] : fraction[place - whole.Length]) - (uint)'0';
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> TakeDigits(scoped ref ReadOnlySpan<byte> text)
    {
        int count = 0;
        while (count < text.Length && char.IsAsciiDigit((char)text[count]))
            count++;
        ReadOnlySpan<byte> digits = text[..count];
        text = text[count..];
        return digits;
    }
}
