namespace Latchlight.Pictures;

/// <summary>An sRGB colour.</summary>
internal readonly record struct Rgb(byte R, byte G, byte B)
{
    public static Rgb Black => default;

    public static Rgb White => Hex(0xFFFFFF);

    public static Rgb Hex(int value) => new((byte)(value >> 16), (byte)(value >> 8), (byte)value);

    /// <summary>This colour moved part of the way, 0 to 1, to another.</summary>
    public Rgb Toward(Rgb other, float part) => new(Mix(R, other.R, part), Mix(G, other.G, part), Mix(B, other.B, part));

    public override string ToString() => $"#{R:x2}{G:x2}{B:x2}";

    private static byte Mix(byte from, byte to, float part) => (byte)(from + (to - from) * part + 0.5f);
}
