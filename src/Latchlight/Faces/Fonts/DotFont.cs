using System.Buffers;
using System.Collections.ObjectModel;
using System.Text;

namespace Latchlight.Faces;

/// <summary>A 5 × 7 font: turns text into glyphs, and glyphs back into text. It is immutable and safe to share.</summary>
public sealed class DotFont
{
    // Keyed by plain integers, for which the runtime ships compiled code, so that the first use is quick.
    private readonly Dictionary<int, ulong> _shapes = [];
    private readonly Dictionary<ulong, int> _characters = [];
    private readonly bool _readsOtherFonts;

    private DotFont(string name, IEnumerable<KeyValuePair<Rune, Glyph>> glyphs, bool readsOtherFonts)
    {
        Name = name;
        _readsOtherFonts = readsOtherFonts;
        foreach ((Rune character, Glyph glyph) in glyphs)
            _shapes[character.Value] = glyph.Bits;
        foreach ((int code, ulong shape) in _shapes)
        {
            if (!_characters.TryGetValue(shape, out int other) || Rank(code) < Rank(other))
                _characters[shape] = code;
        }

        _characters[0] = ' ';
    }

    /// <summary>The built-in font: printable ASCII, Latin-1 and half-width Katakana.</summary>
    public static DotFont Default { get; } = new(
        "Latchlight",
        [
            new(new Rune(' '), default),
            new(new Rune('\u00A0'), default),
            .. GlyphSheet.Parse(DefaultGlyphs.Ascii),
            .. GlyphSheet.Parse(DefaultGlyphs.Latin1),
            .. GlyphSheet.Parse(DefaultGlyphs.Katakana),
        ],
        readsOtherFonts: true);

    /// <summary>The font's name; for a loaded font, the name of its file without the extension.</summary>
    public string Name { get; }

    /// <summary>Every character that has a glyph of its own, in the order of their codes.</summary>
    public IReadOnlyDictionary<Rune, Glyph> Glyphs => field ??= new ReadOnlyDictionary<Rune, Glyph>(
        new SortedList<Rune, Glyph>(_shapes.ToDictionary(pair => new Rune(pair.Key), pair => new Glyph(pair.Value))));

    /// <summary>Makes a font from glyphs. Where a character comes twice, the later glyph is used.</summary>
    public static DotFont Create(string name, IEnumerable<KeyValuePair<Rune, Glyph>> glyphs)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(glyphs);
        return new(name, glyphs, readsOtherFonts: false);
    }

    /// <summary>Reads a BDF font file.</summary>
    /// <exception cref="InputException">The file cannot be read, is not BDF, or its letters exceed 5 × 7 dots.</exception>
    public static DotFont Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        using FileStream stream = TextFile.Open(path);
        return Load(stream, path);
    }

    /// <summary>Reads a BDF font from a stream, which stays open.</summary>
    /// <param name="stream">The font's bytes.</param>
    /// <param name="name">What to call the file in messages.</param>
    /// <exception cref="InputException">The bytes are not BDF, or the font's letters exceed 5 × 7 dots.</exception>
    public static DotFont Load(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return Create(Path.GetFileNameWithoutExtension(name), GlyphFitter.Fit(BdfReader.Read(stream, name), name));
    }

    /// <summary>Writes the font as BDF to a stream, which stays open.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        BdfWriter.Write(this, stream);
    }

    /// <summary>A copy of this font with one glyph added or replaced.</summary>
    public DotFont With(Rune character, Glyph glyph) => new(Name, Glyphs.Append(new(character, glyph)), _readsOtherFonts);

    /// <summary>
    /// Turns text into glyphs. A character that the font lacks is spelled with others where that is usual: full-width kana as
    /// half-width, curly quotes as straight ones.
    /// </summary>
    /// <param name="text">The text.</param>
    /// <param name="glyphs">Receives as many cells as fit. Pass an empty span to measure the text.</param>
    /// <returns>The number of cells that the whole text needs.</returns>
    /// <exception cref="SettingException">The font cannot show one of the characters.</exception>
    public int Render(ReadOnlySpan<char> text, Span<Glyph> glyphs)
    {
        int cells = 0;
        for (int position = 1; !text.IsEmpty; position++)
        {
            if (Rune.DecodeFromUtf16(text, out Rune character, out int length) != OperationStatus.Done)
                throw CannotShow($"the broken character U+{(int)text[0]:X4}", position);
            if (text.Length > 1 && Folding.TryCompose(text[0], text[1], out Rune composed))
            {
                character = composed;
                length = 2;
            }

            if (!TryAppend(character, glyphs, ref cells) && !TryAppendFolded(character, glyphs, ref cells))
                throw CannotShow(Describe(character), position);
            text = text[length..];
        }

        return cells;
    }

    /// <summary>
    /// The character that a shape stands for, or U+FFFD if it is none. The built-in font also recognises ASCII drawn in other
    /// 5 × 7 fonts; a font that was loaded or created matches only its own glyphs.
    /// </summary>
    public Rune Read(Glyph glyph)
    {
        if (_characters.TryGetValue(glyph.Bits, out int code))
            return new Rune(code);
        return _readsOtherFonts ? GlyphRecogniser.Read(glyph) : Rune.ReplacementChar;
    }

    // Of the characters that share a shape, the lowest code wins, which favours ASCII. Control codes come last.
    private static int Rank(int code) => Rune.IsControl(new Rune(code)) ? code + 0x110000 : code;

    private static string Describe(Rune character) => Rune.IsControl(character)
        ? $"the control character U+{character.Value:X4}"
        : $"{Printable.Quote(character.ToString())} (U+{character.Value:X4})";

    private bool TryAppend(Rune character, Span<Glyph> glyphs, ref int cells)
    {
        if (!_shapes.TryGetValue(character.Value, out ulong shape) && character.Value != ' ')
            return false;
        if (cells < glyphs.Length)
            glyphs[cells] = new Glyph(shape);
        cells++;
        return true;
    }

    private bool TryAppendFolded(Rune character, Span<Glyph> glyphs, ref int cells)
    {
        if (!Folding.TryFold(character, out ReadOnlySpan<char> folded))
            return false;
        foreach (char part in folded)
        {
            if (!TryAppend(new Rune(part), glyphs, ref cells))
                return false;
        }

        return true;
    }

    private SettingException CannotShow(string what, int position)
    {
        string cause = $"The font {Printable.Quote(Name)} has no 5 × 7 glyph for {what} at position {position}.";
        return new(Setting.Text, $"{cause} Leave it out, or use a BDF font that has it.") { Remedy = Setting.Font };
    }
}
