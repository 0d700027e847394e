using System.Text.RegularExpressions;

namespace Latchlight.Avr.DebugLines;

/// <summary>Tells the files that a user wrote or installed from those of Arduino's core and of the compiler.</summary>
internal static partial class SourceFiles
{
    /// <summary>A file's name without its folder, or null if the file is not the user's.</summary>
    /// <param name="parts">The path, outermost folder first. An absolute part replaces those before it.</param>
    public static string? UserFile(params ReadOnlySpan<string> parts)
    {
        string path = "";
        foreach (string part in parts)
            path = part is ['/' or '\\', ..] or [_, ':', ..] ? part : $"{path}/{part}";
        path = path.Replace('\\', '/');
        string name = path[(path.LastIndexOf('/') + 1)..];
        bool isUsers = name.EndsWith(".ino", StringComparison.OrdinalIgnoreCase) || !NotTheUsers().IsMatch(path);
        return isUsers && name.Length > 0 ? string.Concat(name.Select(each => char.IsControl(each) ? '?' : each)) : null;
    }

    // The core's folder, the libraries that come with it, the compiler's own, and the core's files wherever a build copied them.
    [GeneratedRegex(
        """
        /cores/ | /libraries/+(SPI|Wire|EEPROM|SoftwareSerial)/+src/ | /avr/include/ | /lib/gcc/ | /libgcc/ | /crt1/ | /<
        | /(wiring(_digital|_analog|_shift|_pulse)?\.[cS]|WInterrupts\.c|Arduino\.h)$
        | /(HardwareSerial(0|_private)?|Print|Stream|Tone|WString|WMath)\.(cpp|h)$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex NotTheUsers();
}
