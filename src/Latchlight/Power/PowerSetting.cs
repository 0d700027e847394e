using System.Globalization;
using Latchlight.Parts;

namespace Latchlight.Power;

/// <summary>One input of a <see cref="PowerDesign"/>, for programs that take them as text: a command line, a form.</summary>
public sealed class PowerSetting
{
    // Name, label, unit, the range that anyone could mean, the parts that it applies to, and a line of help.
    internal static readonly PowerSetting
        LedSupply = new("vled", "LED supply", "V", 0.1, 50, Any,
            "The LED supply, ahead of any series resistor or diodes."),
        LogicSupply = new("vdd", "logic supply", "V", 0.1, 50, Any,
            "The logic supply."),
        Ambient = new("ambient", "ambient temperature", "°C", -100, 200, Any,
            "The temperature of the air around the display."),
        HostLevel = new("host-level", "host's high level", "V", 0.1, 50, Any,
            "The high level of the host's signals, to check the inputs against."),
        Lit = Content("lit", "number of lit LEDs", "", 0, int.MaxValue, Any,
            "The lit LEDs of the whole display, spread evenly. By default all."),
        LedCurrent = new("led-current", "current per LED", "A", 0, 0.5, Any,
            "The typical current of one LED. HCMS: the peak pixel current."),
        LogicCurrent = new("logic-current", "logic current per IC", "A", 0, 0.5, Any,
            "The logic current of one IC."),
        Spread = new("spread", "worst-case excess of the LED current", "%", 0, 300, Any,
            "How far the worst-case LED current lies above the typical one."),
        ThermalResistance = new("thermal-resistance", "thermal resistance", "°C/W", 1, 1000, Rated,
            "HCMS, bare M5450: °C/W from junction to air."),
        ForwardVoltage = new("vf", "LED forward voltage", "V", 0, 15, part => !Hcms(part),
            "The forward voltage of an M5450's LEDs, or of a TIL311's points."),
        Control0 = Content("control0", "control word 0", "", 0, 0x7F, Hcms,
            "HCMS: control word 0, such as 0x4D."),
        Brightness = Content("brightness", "brightness", "%", 0, 100, Hcms,
            "HCMS: take the control word nearest to this brightness."),
        Blanked = Content("blanked", "share of the time blanked", "%", 0, 100, part => !M5450(part),
            "HCMS, TIL311: the share of the time that the blanking pin is high."),
        Oscillator = Content("oscillator", "external oscillator", "Hz", 1, 1e9, Hcms,
            "HCMS: the frequency of an external oscillator."),
        Prescaler = Content("prescaler", "oscillator's divider", "", 1, 8, Hcms,
            "HCMS: 8 if that oscillator is divided by 8."),
        BrightnessCurrent = new("brightness-current", "brightness pin current", "A", 0, 0.02, M5450,
            "M5450, LTM, TSM: the current into the brightness pin."),
        BrightnessResistor = new("brightness-resistor", "brightness resistor", "Ω", 100, 1e7, M5450,
            "M5450, LTM, TSM: the resistor from the logic supply to that pin."),
        ResistorBin = new("resistor-bin", "brightness resistor's bin", "", 1, 4, Tsm,
            "TSM: the bin marked on the part, 1 to 4, whose resistor is fitted."),
        SeriesResistor = new("resistor", "series resistor", "Ω", 0, 1e5, M5450,
            "M5450, LTM, TSM: a resistor between the LED supply and the LEDs."),
        Groups = new("groups", "number of series resistors", "", 1, M5450Sheet.DataBits, BareChip,
            "Bare M5450: the groups of LEDs that have such a resistor each."),
        Diodes = new("diodes", "number of series diodes", "", 0, 20, M5450,
            "M5450, LTM, TSM: diodes between the LED supply and the LEDs."),
        DiodeDrop = new("diode-drop", "drop per diode", "V", 0.1, 10, M5450,
            "The drop across each of those diodes."),
        Banks = Content("banks", "number of duplex banks", "", 2, 8, BareChip,
            "Bare M5450: the banks of a duplexed display."),
        SpareLoads = new("spare-loads", "number of loaded spare outputs", "", 0, 10, Ltm,
            "LTM: the spare outputs of each module that drive a load."),
        PointCurrent = new("point-current", "point current", "A", 1e-5, 0.5, Til311,
            "TIL311: the current wanted through a point."),
        PointResistor = new("point-resistor", "point resistor", "Ω", 1, 1e6, Til311,
            "TIL311: the resistor in series with each point.");

    private readonly Func<Part, bool> _appliesTo;
    private readonly double _least;

    private PowerSetting(
        string name, string label, string unit, double least, double most, Func<Part, bool> parts, string help) =>
        (Name, Label, Unit, _least, Most, _appliesTo, Description) = (name, label, unit, least, most, parts, help);

    /// <summary>Every setting.</summary>
    public static IReadOnlyList<PowerSetting> All { get; } =
    [
        LedSupply, LogicSupply, Ambient, HostLevel, Lit, LedCurrent, LogicCurrent, Spread, ThermalResistance, ForwardVoltage,
        Control0, Brightness, Blanked, Oscillator, Prescaler, BrightnessCurrent, BrightnessResistor, ResistorBin, SeriesResistor,
        Groups, Diodes, DiodeDrop, Banks, SpareLoads, PointCurrent, PointResistor,
    ];

    /// <summary>Its short name, such as <c>vled</c>, which is also its option on the command line.</summary>
    public string Name { get; }

    /// <summary>What it is, in a few words, such as <c>LED supply</c>.</summary>
    public string Label { get; }

    /// <summary>A line of help.</summary>
    public string Description { get; }

    /// <summary>Its unit without a prefix, such as <c>V</c>. Empty for a whole number.</summary>
    public string Unit { get; }

    /// <summary>
    /// Whether it says how the display is driven, which a <see cref="PowerMeter"/> learns from the states instead.
    /// </summary>
    public bool IsContent { get; private init; }

    internal double Most { get; }

    /// <summary>Whether the setting means anything for a part.</summary>
    public bool AppliesTo(Part part) => _appliesTo(part);

    /// <summary>The short name.</summary>
    public override string ToString() => Name;

    /// <summary>A value as people write it, which <see cref="Parse"/> reads back.</summary>
    internal string Format(double value) => Unit switch
    {
        "" when this == Control0 => new ControlWord0((int)value).ToString(),
        "" => value.ToString(CultureInfo.InvariantCulture),
        "°C" or "°C/W" or "%" => string.Create(CultureInfo.InvariantCulture, $"{value:0.##} {Unit}"),
        _ => Quantities.Format(value, Unit),
    };

    internal double Parse(string text, Panel panel)
    {
        RequireMeaning(panel.Part);
        double value;
        return (Unit == "" ? TryParseWhole(text.Trim(), out value) : Quantities.TryParse(text, Unit, out value))
            ? value
            : throw Refusal($"{Printable.Quote(text)} is not a value for the {Label}. {Range(panel)}");
    }

    /// <summary>Refuses what no design could mean. A value that only breaks a rating passes, to become a finding.</summary>
    internal void Validate(double value, Panel panel)
    {
        RequireMeaning(panel.Part);
        if (!Admits(value) || (this == Prescaler && value is not (1 or HcmsSheet.Prescaler)))
            throw Refusal($"{(this == Control0 ? $"{value}" : Format(value))} is out of range for the {Label}. {Range(panel)}");
    }

    internal bool Admits(double value) => value >= _least && value <= Most;

    internal PowerSettingException Refusal(string message) => new(this, message);

    private static PowerSetting Content(
        string name, string label, string unit, double least, double most, Func<Part, bool> parts, string help) =>
        new(name, label, unit, least, most, parts, help) { IsContent = true };

    private static bool TryParseWhole(string text, out double value)
    {
        (NumberStyles style, int prefix) = text.ToUpperInvariant() switch
        {
            ['0', 'X', ..] => (NumberStyles.AllowHexSpecifier, 2),
            ['0', 'B', _, ..] => (NumberStyles.AllowBinarySpecifier, 2),
            [>= '0' and <= '7', >= 'A' and <= 'F'] => (NumberStyles.AllowHexSpecifier, 0), // A control word such as 4D.
            _ => (NumberStyles.AllowLeadingSign, 0),
        };
        bool isRead = long.TryParse(text.AsSpan(prefix), style, CultureInfo.InvariantCulture, out long whole);
        value = whole;
        return isRead;
    }

    private static bool Any(Part part) => true;

    private static bool Hcms(Part part) => part.Family == Family.Hcms;

    private static bool M5450(Part part) => part.Family == Family.M5450;

    private static bool Til311(Part part) => part.Family == Family.Til311;

    private static bool Tsm(Part part) => part.Series == Series.Tsm;

    private static bool Ltm(Part part) => part.Series == Series.Ltm;

    private static bool BareChip(Part part) => part.Series is Series.M5450 or Series.Mm5450;

    private static bool Rated(Part part) => Hcms(part) || BareChip(part);

    private void RequireMeaning(Part part)
    {
        if (!AppliesTo(part))
            throw Refusal($"The {Label} means nothing for the {part}. Leave it out.");
    }

    private string Range(Panel panel) =>
        this == Prescaler ? $"Use 1 or {HcmsSheet.Prescaler}."
        : $"Use {Format(_least)} to {Format(this == Lit ? PowerModel.Of(new(panel)).Leds : Most)}.";
}

/// <summary>
/// A setting of a design that cannot be meant: the wrong unit, an absurd value, or one that the part has no use for.
/// </summary>
public sealed class PowerSettingException : ArgumentException
{
    internal PowerSettingException(PowerSetting setting, string message)
        : base(message) => Setting = setting;

    /// <summary>The setting at fault.</summary>
    public PowerSetting Setting { get; }
}
