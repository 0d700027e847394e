using Latchlight.Parts;
using Latchlight.Power;
using static Latchlight.Power.QuantityText;

namespace Latchlight.Guides;

/// <summary>Chooses a display's supplies and resistors, and says whether the host can feed it.</summary>
internal sealed class SupplyPlan
{
    /// <summary>The only usual supply that is within an LTM's range and leaves an M5450's outputs little to dissipate.</summary>
    private const double OutputDriverLedVolts = 3.3;

    private readonly HostBoard _host;
    private readonly double _logicAmperes, _ledAmperes;

    public SupplyPlan(Panel panel, HostBoard host)
    {
        _host = host;
        bool hasBrightnessPin = PowerSetting.BrightnessResistor.AppliesTo(panel.Part);
        LogicVolts = panel.Part.UsualLogicVolts;
        LedVolts = hasBrightnessPin ? OutputDriverLedVolts : LogicVolts;
        PowerDesign design =
            new PowerDesign(panel).With(PowerSetting.LogicSupply, LogicVolts).With(PowerSetting.LedSupply, LedVolts);
        if (TsmSheet.IsBinned(panel.Part) == true)
            design = design.With(PowerSetting.ResistorBin, 1); // Every bin gives the same current with its own resistor.
        else if (hasBrightnessPin)
            design = design.With(PowerSetting.BrightnessResistor, Detail(design.Check(), "brightness_resistor_ohm"));
        Report = design.Check();

        // The logic is served first: on the host's supply, it can never be off while the host drives its inputs.
        _logicAmperes = Report.WorstCase.LogicCurrent.Amperes;
        _ledAmperes = Report.WorstCase.PeakCurrent.Amperes;
        LogicSource = HostSupplyFor(LogicVolts, _logicAmperes);
        LedSource = HostSupplyFor(LedVolts, _ledAmperes + (LogicVolts == LedVolts ? _logicAmperes : 0));
    }

    public double LogicVolts { get; }

    public double LedVolts { get; }

    /// <summary>The host's pin that feeds the logic, or null if that takes an external supply.</summary>
    public HostSupply? LogicSource { get; }

    /// <summary>The host's pin that feeds the LEDs, or null if they take an external supply.</summary>
    public HostSupply? LedSource { get; }

    /// <summary>The check of the design, with every LED lit at full brightness.</summary>
    public PowerReport Report { get; }

    public string BrightnessResistor =>
        Report.Design[PowerSetting.BrightnessResistor] is { } ohms ? Ohms(ohms) : "the resistor marked on the part";

    public string PointResistor => Ohms(Detail(Report, "point_resistor_ohm"));

    public double LedAmperes => Detail(Report, "led_current_a");

    public PinConnection ToLogicSupply => To(LogicVolts, LogicSource);

    public PinConnection ToLedSupply => To(LedVolts, LedSource);

    /// <summary>A paragraph for each supply: what it feeds, and whether the host's own is enough.</summary>
    public IEnumerable<string> Describe()
    {
        if (ToLogicSupply == ToLedSupply)
            return [Describe("the logic and the LEDs", LogicVolts, _logicAmperes + _ledAmperes, LogicSource)];
        return
        [
            Describe("the logic", LogicVolts, _logicAmperes, LogicSource),
            Describe("the LEDs", LedVolts, _ledAmperes, LedSource),
        ];
    }

    private static double Detail(PowerReport report, string key) =>
        report.Details.Single(detail => detail.Key == key).Value!.Value;

    private static string NameOf(double volts) => FormattableString.Invariant($"{volts}V");

    private static PinConnection To(double volts, HostSupply? source) =>
        new(ConnectionKind.Supply, source is null ? $"external {NameOf(volts)}" : NameOf(volts))
        {
            HeaderPosition = source?.HeaderPosition,
        };

    private HostSupply? HostSupplyFor(double volts, double amperes) => _host.Supplies.FirstOrDefault(
        supply => supply.Volts == volts && amperes * (1 + PowerSupply.Margin) <= supply.SpareAmperes);

    private string Describe(string load, double volts, double amperes, HostSupply? source)
    {
        HostSupply own = _host.Supplies.Single(supply => supply.Volts == volts);
        string pin = $"The {_host.Title}'s {own.Name} pin";
        string figures = $"the need is up to {Amperes(amperes)}, and the pin can spare about {Amperes(own.SpareAmperes)}";
        if (source is not null)
            return $"{pin} is enough for {load}: {figures}.";
        string rating = FormattableString.Invariant($"{PowerSupply.RatingFor(amperes)} A");
        string margin = amperes <= own.SpareAmperes ? ", which leaves too little margin" : "";
        return $"{pin} is not enough for {load}: {figures}{margin}. Use an external, regulated supply of {Volts(volts)} "
            + $"and {rating} or more. Join its ground to the host's GND, "
            + $"and keep its positive side away from the {own.Name} pin.";
    }
}
