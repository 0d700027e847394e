using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Captures.Mapping;

/// <summary>What the user saw on one digit at the end of the capture.</summary>
internal sealed record Cell(char Character, bool HasPoint = false, bool HasColon = false)
{
    public static Cell Blank { get; } = new(' ');

    public bool IsBlank => Character == ' ';

    /// <summary>Whether a shape could be this character. Firmware has a font of its own, so any usual form will do.</summary>
    public bool Matches(int shape)
    {
        if (char.IsAsciiDigit(Character))
            return Shapes.ValueOf(shape) == Character - '0';
        if (IsBlank || Character == '-')
            return (Segments)shape == SegmentFont.ShapeOf(Character);

        char[] forms = [char.ToUpperInvariant(Character), char.ToLowerInvariant(Character)];
        return Shapes.ValueOf(shape) == Shapes.Nonsense
            || (forms is ['I' or 'L', _] && Character != 'L' && Shapes.ValueOf(shape) == 1)
            || forms.Any(form => SegmentFont.ShapeOf(form) == (Segments)shape || SegmentFont.Read((Segments)shape) == form);
    }
}

/// <summary>Reads the text that the user saw last.</summary>
internal static class LastText
{
    /// <summary>One cell for each digit. A point or a colon joins the character before it.</summary>
    /// <exception cref="SettingException">The text is blank, or holds a character that no digit can show.</exception>
    public static List<Cell> Parse(string text)
    {
        var cells = new List<Cell>();
        foreach (char character in text.Trim('\r', '\n'))
        {
            if (character is '.' or ',' or ':' && cells.Count == 0)
                cells.Add(Cell.Blank);

            if (character is '.' or ',')
                cells[^1] = cells[^1] with { HasPoint = true };
            else if (character == ':')
                cells[^1] = cells[^1] with { HasColon = true };
            else if (char.IsWhiteSpace(character))
                cells.Add(Cell.Blank);
            else if (char.IsAsciiLetter(character) || SegmentFont.ShapeOf(character) is not null)
                cells.Add(new(character is '−' or '–' ? '-' : character));
            else if (character != '+')
                throw Invalid($"{Printable.Quote(text)} has a character that seven segments cannot show. Give only the digits.");
        }

        return cells.Exists(cell => !cell.IsBlank)
            ? cells
            : throw Invalid("The last text is blank. Give what the panel showed before it went dark, such as 12.34.");
    }

    /// <summary>
    /// Pairs the digits with the cells. A guessed digit that fits no cell is dropped; leading blanks may be left out.
    /// </summary>
    /// <returns>The digits, as many cells from left to right, and the cells for which there is no digit.</returns>
    /// <exception cref="SettingException">A digit whose numerals are sure fits no cell.</exception>
    public static (FoundDigit[] Digits, Cell[] Cells, Cell[] Missing) Match(List<Cell> cells, FoundDigit[] digits)
    {
        // An unknown shape matches any letter, so it is used last.
        List<FoundDigit> left =
            [.. digits.OrderBy(digit => Shapes.ValueOf(digit.Fit.LastShape)).ThenBy(digit => !digit.IsSettled)];
        List<Cell> matched = [], missing = [];
        foreach (Cell cell in Enumerable.Reverse(cells))
        {
            bool isMatched = left.Find(digit => cell.Matches(digit.Fit.LastShape)) is { } digit && left.Remove(digit);
            (isMatched ? matched : missing).Insert(0, cell);
        }

        FoundDigit[] contradicted = [.. left.Where(digit => digit.Fit.LastShape != 0)];
        if (contradicted.Any(digit => digit.AreNumeralsSure))
            throw Mismatch(digits);
        IEnumerable<Cell> leadingBlanks = Enumerable.Repeat(Cell.Blank, left.Count - contradicted.Length);
        return ([.. digits.Except(contradicted)], [.. leadingBlanks, .. matched], [.. missing]);
    }

    public static SettingException Mismatch(IEnumerable<FoundDigit> digits)
    {
        IEnumerable<char> shown =
            from digit in digits
            where digit.AreNumeralsSure && digit.Fit.LastShape != 0
            select SegmentFont.Read((Segments)digit.Fit.LastShape, digit.Fit.Tails.OrUsual);
        return Invalid($"At the end of the capture the digits show {string.Join(", ", shown.Order())}, in some order, "
            + "and the last text does not match. Give what the panel showed when the recording stopped.");
    }

    private static SettingException Invalid(string message) => new(Setting.LastText, message);
}
