namespace Latchlight.Captures.Detection;

/// <summary>
/// What channels' names suggest. A name breaks a tie, and names a pin that never moves; it never outweighs the traffic.
/// </summary>
internal static class NameHints
{
    public const string Data = "data", Clock = "clock", Select = "select", RegisterSelect = "rs", Reset = "reset", Blank =
        "blank";
    public const string Strobe = "strobe", Point = "point", OscillatorSelect = "sel", Oscillator = "osc";

    private const double Weight = 0.02;

    public static string? RoleOf(string name)
    {
        string[] words =
            string.Concat(name.Select(character => char.IsAsciiLetter(character) ? char.ToLowerInvariant(character) : ' '))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Select(word => RoleOfWord(word) ?? RoleOfWord(word.Trim('n'))).FirstOrDefault(role => role is not null);
    }

    /// <summary>A small bonus for each wire whose name agrees with its role.</summary>
    public static double Bonus(params ReadOnlySpan<(Wire Wire, string Role)> found)
    {
        double bonus = 0;
        foreach ((Wire wire, string role) in found)
            bonus += wire.Hint == role ? Weight : 0;
        return bonus;
    }

    /// <summary>
    /// Whether no name contradicts the roles that the traffic gave, so that the other names can be believed too.
    /// </summary>
    public static bool AreTrusted(params (Wire Wire, string Role)[] found) =>
        Array.TrueForAll(found, pin => pin.Wire.Hint is null || pin.Wire.Hint == pin.Role);

    private static string? RoleOfWord(string word) => word switch
    {
        "din" or "data" or "mosi" or "sdi" or "sdo" or "copi" or "dat" or "di" => Data,
        "clk" or "clock" or "sck" or "sclk" => Clock,
        "ce" or "cs" or "ss" or "en" or "ena" or "enable" => Select,
        "rs" or "regsel" or "dc" => RegisterSelect,
        "reset" or "rst" => Reset,
        "blank" or "bl" or "blanking" or "bi" => Blank,
        "strobe" or "stb" or "le" or "latch" => Strobe,
        "ldp" or "rdp" or "dp" => Point,
        "sel" => OscillatorSelect,
        "osc" => Oscillator,
        _ => null,
    };
}
