using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Latchlight.Faces;
using Latchlight.Pictures.Formats;

namespace Latchlight.Pictures.Diagrams;

/// <summary>Convex shapes and lines of fixed-width text on white paper, in pixels. Text is drawn over all shapes.</summary>
internal sealed class Drawing(string title)
{
    /// <summary>The width of a character: in SVG a monospace typeface's, and in PNG the dot font's at two pixels a dot.</summary>
    public const int CharacterWidth = (Glyph.Width + 1) * DotSize;

    private const int DotSize = 2, FontSize = 20, TextHeight = Glyph.Height * DotSize;

    private static readonly Glyph Ohm = Glyph.FromRows(".###.", "#...#", "#...#", "#...#", ".#.#.", ".#.#.", "##.##");

    private readonly List<(Rgb Colour, Vector2[] Polygon)> _shapes = [];
    private readonly List<(Rgb Colour, string Text, int Left, int Middle)> _texts = [];

    public int Width { get; set; }

    public int Height { get; set; }

    public static int WidthOf(string text) => text.EnumerateRunes().Count() * CharacterWidth;

    public void Add(Rgb colour, Vector2[] polygon) => _shapes.Add((colour, polygon));

    /// <summary>Adds a line of text, given its left edge and the height of its middle.</summary>
    public void Add(Rgb colour, string text, int left, int middle) => _texts.Add((colour, text, left, middle));

    public string ToSvg()
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        StringBuilder svg = new StringBuilder("<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\"")
            .Append(invariant, $" viewBox=\"0 0 {Width} {Height}\" width=\"{Width * 3 / 4}\" height=\"{Height * 3 / 4}\"")
            .Append(invariant, $" font-family=\"Consolas, Menlo, 'DejaVu Sans Mono', monospace\" font-size=\"{FontSize}\">\n")
            .Append(invariant, $"<title>{SvgWriter.Escape(title)}</title>\n")
            .Append(invariant, $"<rect width=\"{Width}\" height=\"{Height}\" fill=\"{Rgb.White}\"/>\n");
        foreach ((Rgb colour, Vector2[] polygon) in _shapes)
            svg.Append(invariant, $"<path fill=\"{colour}\"").EndPath([polygon]);
        foreach ((Rgb colour, string text, int left, int middle) in _texts)
        {
            svg.Append(invariant, $"<text x=\"{left}\" y=\"{middle + (TextHeight / 2)}\" textLength=\"{WidthOf(text)}\"")
                .Append(invariant, $" fill=\"{colour}\">{SvgWriter.Escape(text)}</text>\n");
        }

        return svg.Append("</svg>\n").ToString();
    }

    public byte[] ToPng()
    {
        var pixels = new Rgb[Width * Height];
        Array.Fill(pixels, Rgb.White);
        foreach ((Rgb colour, Vector2[] polygon) in _shapes)
            new Coverage([polygon], scale: 1, Width, Height).Paint(pixels, Width, colour);
        foreach ((Rgb colour, string text, int left, int middle) in _texts)
        {
            foreach ((int index, Rune character) in text.EnumerateRunes().Index())
                PaintCharacter(pixels, character, left + 1 + (index * CharacterWidth), middle - (TextHeight / 2), colour);
        }

        return Codecs.Png(MemoryMarshal.AsBytes(pixels.AsSpan()), Width, Height);
    }

    private void PaintCharacter(Rgb[] pixels, Rune character, int left, int top, Rgb colour)
    {
        IReadOnlyDictionary<Rune, Glyph> font = DotFont.Default.Glyphs;
        Glyph glyph = font.GetValueOrDefault(character, character.Value == 'Ω' ? Ohm : font[new('?')]);
        if (character.Value is 'g' or 'j' or 'p' or 'q' or 'y' or ',')
            top += DotSize; // A display has no room for descenders, but paper has.
        for (int y = 0; y < TextHeight; y++)
        {
            for (int x = 0; x < Glyph.Width * DotSize; x++)
            {
                if (glyph[x / DotSize, y / DotSize])
                    pixels[((top + y) * Width) + left + x] = colour;
            }
        }
    }
}
