namespace Latchlight.Parts;

/// <summary>The names of each family's logic pins, and the bit of a step that each one takes.</summary>
internal static class PinRoles
{
    /// <summary>Each digit has four pins of its own, and all must fit one step.</summary>
    public const int MaxTil311Digits = (PinStep.MaxPins - Til311Pin.Shared) / 4;

    public static string[] Of(Part part, int count) => part.Family switch
    {
        Family.Hcms => ["din", "clk", "ce", "rs", "blank", "reset", "sel", "osc", "dout"],
        Family.M5450 when !part.HasEnable => ["data", "clock"],
        Family.M5450 => count == 1 ? ["data", "clock", "enable"] : ["data", "clock", .. Numbered("enable", count)],
        _ =>
        [
            "a", "b", "c", "d", "blank",
            .. Numbered("strobe", count), .. Numbered("blank", count), .. Numbered("ldp", count), .. Numbered("rdp", count),
        ],
    };

    /// <summary>The roles without which the display cannot be driven or decoded.</summary>
    public static IEnumerable<int> Required(Panel panel) => panel.Part.Family switch
    {
        Family.Hcms => Enumerable.Range(0, HcmsPin.RegisterSelect + 1),
        Family.M5450 => Enumerable.Range(0, panel.Count == 1 ? M5450Pin.FirstEnable : panel.Roles.Count),
        _ => Enumerable.Range(0, Til311Pin.DataBits).Concat(Enumerable.Range(Til311Pin.Strobe(0), panel.Count)),
    };

    /// <summary>
    /// The roles that rest high: those that are active low, and a TIL311's blanking until its latch is written.
    /// </summary>
    public static UInt128 Idle(Panel panel)
    {
        UInt128 all = (UInt128.One << panel.Roles.Count) - 1;
        return panel.Part.Family switch
        {
            Family.Hcms => (1 << HcmsPin.ChipEnable) | (1 << HcmsPin.Reset) | (1 << HcmsPin.OscillatorSelect),
            Family.M5450 => all >> M5450Pin.FirstEnable << M5450Pin.FirstEnable,
            _ => all >> Til311Pin.DataBits << Til311Pin.DataBits,
        };
    }

    public static int IndexOf(Panel panel, string role)
    {
        string name = role.Trim().ToLowerInvariant();
        name = (panel.Part.Family, name) switch
        {
            (Family.Hcms, "data") => "din",
            (Family.Hcms, "clock") => "clk",
            (Family.Hcms, "rst") => "reset",
            (Family.Hcms, "bl") => "blank",
            (Family.M5450, "din") => "data",
            (Family.M5450, "clk") => "clock",
            (Family.M5450, "enable1") when panel.Count == 1 => "enable",
            (Family.Til311, "strobe" or "ldp" or "rdp") when panel.Count == 1 => name + "1",
            _ => name,
        };
        for (int index = 0; index < panel.Roles.Count; index++)
        {
            if (panel.Roles[index] == name)
                return index;
        }

        throw new ArgumentException($"The {panel} has no pin {Printable.Quote(role)}. Its pins are {Summary(panel)}.");
    }

    /// <summary>Refuses a wiring that lacks a role which the display needs.</summary>
    public static void Require(Panel panel, Func<int, bool> isWired)
    {
        string[] missing = [.. Required(panel).Where(role => !isWired(role)).Select(role => panel.Roles[role])];
        if (missing.Length > 0)
            throw new ArgumentException($"No pin is given for {string.Join(", ", missing)}, which the {panel} needs. Add it.");
    }

    private static IEnumerable<string> Numbered(string stem, int count) => Enumerable.Range(1, count).Select(n => $"{stem}{n}");

    private static string Summary(Panel panel) => string.Join(", ", panel.Roles
        .GroupBy(role => char.IsAsciiDigit(role[^1]) ? role.TrimEnd("0123456789".ToCharArray()) + "#" : role)
        .Select(group => group.Count() == 1 ? group.First() : $"{group.First()} to {group.Last()}"));
}

/// <summary>Where each HCMS pin stands among a panel's roles.</summary>
internal static class HcmsPin
{
    public const int DataIn = 0, Clock = 1, ChipEnable = 2, RegisterSelect = 3, Blank = 4, Reset = 5;
    public const int OscillatorSelect = 6, Oscillator = 7, DataOut = 8;
}

/// <summary>Where each M5450 pin stands among a panel's roles.</summary>
internal static class M5450Pin
{
    public const int Data = 0, Clock = 1, FirstEnable = 2;
}

/// <summary>Where each TIL311 pin stands among a panel's roles. Inputs A to D come first.</summary>
internal static class Til311Pin
{
    public const int DataBits = 4, SharedBlank = 4, Shared = 5;

    public static int Strobe(int digit) => Shared + digit;

    public static int Blank(int digit, int digits) => Shared + digits + digit;

    public static int LeftPoint(int digit, int digits) => Shared + (2 * digits) + digit;

    public static int RightPoint(int digit, int digits) => Shared + (3 * digits) + digit;
}
