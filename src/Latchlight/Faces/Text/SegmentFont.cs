using Latchlight.Parts;

namespace Latchlight.Faces;

/// <summary>The characters that seven segments can show legibly.</summary>
internal static class SegmentFont
{
    public const Segments Plus = Segments.G | Segments.H | Segments.J;
    public const Segments One = Segments.B | Segments.C;

    private const Segments Body = (Segments)0x7F;

    /// <summary>Characters and their segments. Where two share a shape, it reads as the first.</summary>
    private static readonly (char Character, Segments Shape)[] Shapes = Parse(
        "0abcdef 1bc 2abdeg 3abcdg 4bcfg 5acdfg 6acdefg 7abc 8abcdefg 9abcdfg 7abcf 9abcfg "
        + "Aabcefg bcdefg Cadef cdeg dbcdeg Eadefg Faefg Gacdef Hbcefg hcefg Ief ic Jbcde Ldef nceg Nabcef ocdeg "
        + "Pabefg qabcfg reg tdefg Ubcdef ucde ybcdfg Oabcdef Sacdfg Zabdeg gabcdfg aabcdeg eabdefg Jbcd "
        + "-g _d =dg ‾a ≡adg °abfg \"bf 'f 'b ?abeg [adef ]abcd (adef )abcd −g –g");

    /// <summary>The segments of a character, in its other case if only that can be shown. Null if neither can.</summary>
    public static Segments? ShapeOf(char character) => character is ' ' or '\u00A0'
        ? Segments.None
        : Exactly(character) ?? (char.IsAsciiLetter(character) ? Exactly((char)(character ^ ('a' - 'A'))) : null);

    public static char Read(Segments lit)
    {
        foreach ((char character, Segments shape) in Shapes)
        {
            if (shape == (lit & Body))
                return character;
        }

        return (lit & Body) == 0 ? ' ' : Face.Unreadable;
    }

    public static char ReadSign(Segments lit, Segments wired) => (lit & Plus) switch
    {
        Segments.None => ' ',
        Segments.G => '-',
        var sign => sign == (wired & Plus) ? '+' : Face.Unreadable,
    };

    public static char ReadOne(Segments lit) => (lit & One) switch
    {
        Segments.None => ' ',
        One => '1',
        _ => Face.Unreadable,
    };

    private static Segments? Exactly(char wanted)
    {
        foreach ((char character, Segments shape) in Shapes)
        {
            if (character == wanted)
                return shape;
        }

        return null;
    }

    private static (char, Segments)[] Parse(string table) =>
        [.. table.Split(' ').Select(entry => (entry[0], (Segments)entry.Skip(1).Sum(segment => 1 << (segment - 'a'))))];
}
