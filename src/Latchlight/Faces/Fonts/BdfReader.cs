using System.Buffers;
using System.Globalization;
using System.Text;

namespace Latchlight.Faces;

/// <summary>Reads the glyphs of a file in Adobe's Glyph Bitmap Distribution Format, whatever their size.</summary>
internal sealed class BdfReader
{
    private const int MaxBytes = 16 << 20;
    private const int MaxGlyphs = 70_000;
    private const int MaxSide = 64;
    private const int MaxOffset = 1024;
    private const string Blanks = " \t\u00A0";

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef");

    private readonly string _text;
    private readonly string _name;
    private int _offset;
    private int _line;
    private string _registry = "";
    private string _encoding = "";
    private BdfBox? _fontBox;

    private BdfReader(string text, string name) => (_text, _name) = (text, name);

    public static BdfFont Read(Stream stream, string name) =>
        new BdfReader(TextFile.ReadAll(stream, name, MaxBytes), name).ReadFont();

    private static bool Is(ReadOnlySpan<char> word, string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    private static ReadOnlySpan<char> TakeWord(scoped ref ReadOnlySpan<char> rest)
    {
        int end = rest.IndexOfAny(Blanks);
        ReadOnlySpan<char> word = end < 0 ? rest : rest[..end];
        rest = rest[word.Length..].TrimStart();
        return word;
    }

    private BdfFont ReadFont()
    {
        ReadStart();
        List<BdfGlyph> glyphs = [];
        Encoding? codePage = null;
        for (int count = 0; ;)
        {
            ReadOnlySpan<char> word = NextLine(out ReadOnlySpan<char> rest);
            if (word.IsEmpty)
                throw Error("the file ends before ENDFONT, so it was cut short. Copy or export it again.");
            if (Is(word, "ENDFONT"))
                return new(glyphs, _fontBox ?? default);

            if (Is(word, "STARTCHAR"))
            {
                if (count++ == 0)
                    codePage = CodePage();
                if (count > MaxGlyphs)
                    throw Error($"more than {MaxGlyphs} glyphs, the limit for a font. Keep only those that you need.");
                if (ReadGlyph(codePage) is { } glyph)
                    glyphs.Add(glyph);
                continue;
            }

            if (Is(word, "FONTBOUNDINGBOX"))
                _fontBox = ReadBox(rest, "FONTBOUNDINGBOX");
            else if (Is(word, "CHARSET_REGISTRY"))
                _registry = rest.Trim('"').ToString().ToUpperInvariant();
            else if (Is(word, "CHARSET_ENCODING"))
                _encoding = rest.Trim('"').ToString().ToUpperInvariant();
            else if (Is(word, "BITMAP") || Is(word, "ENDCHAR"))
                throw Error($"{word} outside a glyph. Put a STARTCHAR line before the glyph.");
        }
    }

    private void ReadStart()
    {
        if (_text.StartsWith("\u0001fcp", StringComparison.Ordinal))
            throw new InputException(_name, null, "this is a PCF font. Convert it to BDF with pcf2bdf.");
        if (_text.StartsWith('\u001F'))
            throw new InputException(_name, null, "this file is compressed. Unpack it with gunzip, or a .pcf.gz with pcf2bdf.");

        // Some fonts carry a title or a licence above their first keyword.
        for (ReadOnlySpan<char> word; !(word = NextLine(out _)).IsEmpty;)
        {
            if (Is(word, "STARTFONT"))
                return;
        }

        string cause = _text.AsSpan().IsWhiteSpace() ? "the file is empty" : "it has no STARTFONT line";
        throw new InputException(_name, null, $"not a BDF font: {cause}. Export the font as BDF, 5 × 7 dots.");
    }

    /// <summary>The glyph, or null if it stands for no character.</summary>
    private BdfGlyph? ReadGlyph(Encoding? codePage)
    {
        int start = _line;
        int? code = null;
        BdfBox? ownBox = null;
        for (ReadOnlySpan<char> word; !Is(word = NextInGlyph(start, out ReadOnlySpan<char> rest), "BITMAP");)
        {
            if (Is(word, "ENCODING"))
                code = ReadNumber(ref rest, "ENCODING", -1, int.MaxValue);
            else if (Is(word, "BBX"))
                ownBox = ReadBox(rest, "BBX");
            else if (Is(word, "ENDCHAR") || Is(word, "STARTCHAR") || Is(word, "ENDFONT"))
                throw Error($"the glyph that starts at line {start} has no BITMAP line. Add one before its rows.");
        }

        if (code is null)
            throw Error($"the glyph that starts at line {start} has no ENCODING line. Add one with its character's code.");
        BdfBox box = ownBox ?? _fontBox ?? throw Error($"the glyph that starts at line {start} has no size. Add 'BBX 5 7 0 0'.");

        Span<ulong> rows = stackalloc ulong[box.Width == 0 ? 0 : box.Height];
        int count = 0;
        for (ReadOnlySpan<char> word; !Is(word = NextInGlyph(start, out ReadOnlySpan<char> rest), "ENDCHAR"); count++)
        {
            if (count >= box.Height)
                throw Error($"expected ENDCHAR after the {box.Height} rows of BBX, but found {Printable.Quote(word)}.");
            if (word.ContainsAnyExcept(HexDigits) || !rest.IsEmpty || word.Length * 4 < box.Width)
                throw Error($"{Printable.Quote($"{word} {rest}".TrimEnd())} is no row of {box.Width} dots in hex, like F8.");
            if (count < rows.Length)
                rows[count] = ReadRow(word, box.Width);
        }

        if (count < rows.Length)
            throw Error($"the glyph has {count} rows, but BBX promises {box.Height}. Add the rest, or correct BBX.");

        if (codePage is not null && code is >= 0x80 and <= 0xFF)
            code = codePage.GetString([(byte)code])[0];
        else if (_registry.StartsWith("JISX0201", StringComparison.Ordinal) && code is >= 0xA1 and <= 0xDF)
            code += '｡' - 0xA1;
        return Rune.TryCreate(code.Value, out Rune character)
            ? BdfGlyph.Cropped(character, start, box.Left, box.Bottom, rows)
            : null;
    }

    private static ulong ReadRow(ReadOnlySpan<char> digits, int width)
    {
        digits = digits[..Math.Min(digits.Length, MaxSide / 4)];
        ulong row = ulong.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        return row << (MaxSide - 4 * digits.Length) & ulong.MaxValue << (MaxSide - width);
    }

    /// <summary>The code page of a font that names one; null where its codes are Unicode's.</summary>
    private Encoding? CodePage() => CodePagesEncodingProvider.Instance.GetEncoding(_registry switch
    {
        "ISO8859" => $"iso-8859-{_encoding}",
        "KOI8" => $"koi8-{_encoding}",
        "MICROSOFT" or "IBM" => _encoding.Replace("CP", _registry == "IBM" ? "ibm" : "windows-", StringComparison.Ordinal),
        _ => "",
    });

    private BdfBox ReadBox(ReadOnlySpan<char> rest, string keyword) => new(
        ReadNumber(ref rest, $"the width in {keyword}", 0, MaxSide),
        ReadNumber(ref rest, $"the height in {keyword}", 0, MaxSide),
        ReadNumber(ref rest, $"the x offset in {keyword}", -MaxOffset, MaxOffset),
        ReadNumber(ref rest, $"the y offset in {keyword}", -MaxOffset, MaxOffset));

    private int ReadNumber(ref ReadOnlySpan<char> rest, string what, int min, int max)
    {
        ReadOnlySpan<char> word = TakeWord(ref rest);
        if (int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number)
            && number >= min && number <= max)
        {
            return number;
        }

        string found = word.IsEmpty ? "missing" : Printable.Quote(word);
        throw Error($"{what} is {found}; write a whole number from {min} to {max}.");
    }

    private ReadOnlySpan<char> NextInGlyph(int start, out ReadOnlySpan<char> rest)
    {
        ReadOnlySpan<char> word = NextLine(out rest);
        return word.IsEmpty
            ? throw Error($"the file ends inside the glyph that starts at line {start}. Copy or export it again.")
            : word;
    }

    /// <summary>The first word of the next line that is neither blank nor a comment; empty at the end of the file.</summary>
    private ReadOnlySpan<char> NextLine(out ReadOnlySpan<char> rest)
    {
        while (_offset < _text.Length)
        {
            int end = _text.IndexOf('\n', _offset);
            rest = _text.AsSpan(_offset, (end < 0 ? _text.Length : end) - _offset);
            _offset += rest.Length + 1;
            _line++;
            rest = rest.Trim();
            ReadOnlySpan<char> word = TakeWord(ref rest);
            if (!word.IsEmpty && !Is(word, "COMMENT"))
                return word;
        }

        return rest = default;
    }

    private InputException Error(string cause) => new(_name, $"line {_line}", cause);
}
