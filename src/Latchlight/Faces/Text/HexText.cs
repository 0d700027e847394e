using Latchlight.Parts;

namespace Latchlight.Faces;

/// <summary>What one TIL311 is to show. A null value is a dark digit.</summary>
internal readonly record struct HexCell(int? Value, bool LeftPoint = false, bool RightPoint = false);

/// <summary>Reads text as TIL311 digits. A point joins the digit before it, or, at the start, the digit after it.</summary>
internal static class HexText
{
    /// <summary>Fills as many cells as there are, and returns how many the text needs.</summary>
    /// <exception cref="SettingException">A character is no hexadecimal digit, space or point.</exception>
    public static int Read(ReadOnlySpan<char> text, Span<HexCell> cells)
    {
        int count = 0;
        bool isPointWaiting = false;
        HexCell cell = default;
        for (int index = 0; index <= text.Length; index++)
        {
            // A left point at the very end has no digit to join, so it gets a dark one.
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
            {
                cell = cell with { RightPoint = true };
            }
            else
            {
                cell = new(ValueOf(character), LeftPoint: isPointWaiting, RightPoint: isPoint);
                isPointWaiting = false;
                count++;
            }

            if (count <= cells.Length)
                cells[count - 1] = cell;
        }

        return count;
    }

    public static ArgumentException TooLong(ReadOnlySpan<char> text, Panel panel)
    {
        string cause = $"{Printable.Quote(text)} needs {Read(text, [])} positions, and the bank of TIL311s has {panel.Count}.";
        return new SettingException(Setting.Text, $"{cause} Shorten it, scroll it, or give the number of digits.")
        {
            Remedy = Setting.Count,
        };
    }

    private static int? ValueOf(char character) =>
        char.IsAsciiHexDigit(character) ? "0123456789ABCDEF".IndexOf(char.ToUpperInvariant(character)) : null;
}
