namespace Latchlight.Faces;

/// <summary>Where text goes on a display that has room to spare.</summary>
public enum Alignment
{
    /// <summary>At the left.</summary>
    Left,

    /// <summary>In the middle, or half a character left of it.</summary>
    Centre,

    /// <summary>At the right.</summary>
    Right,
}

/// <summary>Places text on a display of any family, and words the error when it does not fit.</summary>
internal static class TextFit
{
    /// <summary>How many of the spare positions go before the text.</summary>
    public static int Indent(this Alignment alignment, int spare) => alignment switch
    {
        Alignment.Left => 0,
        Alignment.Centre => spare / 2,
        _ => spare,
    };

    public static ArgumentException TooLong(ReadOnlySpan<char> text, int needed, string room) =>
        TooLong($"{Printable.Quote(text)} needs {needed} positions, and {room}.");

    public static SettingException TooLong(string cause) =>
        new(Setting.Text, $"{cause} Shorten it, or scroll it.") { Remedy = Setting.Scroll };

    public static SettingException CannotShow(ReadOnlySpan<char> text, int index, string reason)
    {
        int length = char.IsHighSurrogate(text[index]) && index + 1 < text.Length ? 2 : 1;
        string character = Printable.Quote(text.Slice(index, length));
        return new(Setting.Text, $"{character} at position {index + 1} cannot be shown: {reason}");
    }
}
