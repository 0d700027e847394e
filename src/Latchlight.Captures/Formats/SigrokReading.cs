namespace Latchlight.Captures.Formats;

/// <summary>For a device with analogue channels, sigrok-cli prints lines such as <c>A0: 3.3 V DC</c> amid its export.</summary>
internal static class SigrokReading
{
    public static bool Begins(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> numbered = text.StartsWith("CH"u8) ? text[2..] : text.StartsWith("A"u8) ? text[1..] : [];
        return numbered is [>= (byte)'0' and <= (byte)'9', ..] && numbered.TrimStart("0123456789"u8).StartsWith(":"u8);
    }
}
