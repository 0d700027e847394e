using Latchlight.Parts;

namespace Latchlight.Faces;

/// <summary>What one TIL311 is to show. A null value is a dark digit.</summary>
internal readonly record struct HexCell(int? Value, bool LeftPoint = false, bool RightPoint = false);

/// <summary>Reads text as TIL311 digits. A point joins the digit before it, or, at the start, the digit after it.</summary>
internal static class HexText
{
    /// <summary>Fills as many cells as there are, and returns how many the text needs.</summary>
    /// <exception cref="ArgumentException">A character is no hexadecimal digit, space or point.</exception>
    public static int Read(ReadOnlySpan<char> text, Span<HexCell> cells)
    {
        int count = 0;
        bool isPointWaiting = false;
        HexCell cell = default;
        for (int index = 0; index <= text.Length; index++)
        {
            // A last point that nothing follows gets a dark digit to stand on.
            if (index == text.Length && !isPointWaiting)
                break;
            char character = index < text.Length ? text[index] : ' ';
            if (character is not ('.' or ',' or ' ') && !char.IsAsciiHexDigit(character))
                throw TextFit.CannotShow(text, index, "a TIL311 has only 0 to 9, A to F, a space and a point.");

            bool isPoint = character is '.' or ',';
            if (isPoint && !isPointWaiting && (count == 0 || cell.RightPoint))
            {
                isPointWaiting = true;
                continue;
            }

            if (isPoint && !isPointWaiting)
                cell = cell with { RightPoint = true };
            else
                (cell, count, isPointWaiting) = (new(ValueOf(character), isPointWaiting, isPoint), count + 1, false);
            if (count <= cells.Length)
                cells[count - 1] = cell;
        }

        return count;
    }

    public static ArgumentException TooLong(ReadOnlySpan<char> text, Panel panel) =>
        TextFit.TooLong(text, Read(text, []), $"the bank of TIL311 digits has {panel.Count} (--count)");

    private static int? ValueOf(char character) =>
        char.IsAsciiDigit(character) ? character - '0' : char.IsAsciiLetter(character) ? (character | 0x20) - 'a' + 10 : null;
}
