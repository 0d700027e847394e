using Latchlight.Faces;
using Latchlight.Parts;
using static Latchlight.Power.Words;

namespace Latchlight.Power;

/// <summary>A design with its gaps filled, in volts, amperes, watts and °C. Each family adds its datasheet's equations.</summary>
internal abstract class PowerModel
{
    /// <summary>Keeps the rounding of a sum such as 3.3 + 0.3 from breaking a limit that it meets exactly.</summary>
    protected const double Slack = 1e-9;

    private readonly List<PowerAssumption> _assumptions = [];
    private readonly PowerFigures?[] _figures = new PowerFigures?[2];

    protected PowerModel(PowerDesign design, (double Volts, string Reason) ledSupply, (double Volts, string Reason) logicSupply)
    {
        Design = design;
        LedSupply = Take(PowerSetting.LedSupply, ledSupply.Volts, ledSupply.Reason);
        LogicSupply = Take(PowerSetting.LogicSupply, logicSupply.Volts, logicSupply.Reason);
        Ambient = Take(PowerSetting.Ambient, 25, "a room; the inside of a case is warmer");
        Limits = new(
            Part.Find(Spec.Dissipation) is null ? null : Max(Spec.Dissipation),
            Part.Find(Spec.JunctionTemperature)?.Max,
            Part.Find(Spec.ThermalResistance) is { Typical: { } resistance } figure
                ? Take(PowerSetting.ThermalResistance, resistance, $"the datasheet's {figure.Source}")
                : null);
    }

    public PowerDesign Design { get; }

    public Part Part => Design.Panel.Part;

    public double LedSupply { get; }

    public double LogicSupply { get; }

    public double Ambient { get; }

    public HeatLimits Limits { get; }

    public IReadOnlyList<PowerAssumption> Assumptions => _assumptions;

    /// <summary>The LEDs of the whole display.</summary>
    public int Leds => LedsPerChip * Design.Panel.Chips;

    public abstract int LedsPerChip { get; }

    /// <summary>The typical current of one LED.</summary>
    public abstract double LedCurrent { get; }

    public static PowerModel Of(PowerDesign design)
    {
        PowerModel model = design.Panel.Part.Family switch
        {
            Family.Hcms => new HcmsPower(design),
            Family.M5450 => new M5450Power(design),
            _ => new Til311Power(design),
        };
        model.TakeLit();
        return model;
    }

    /// <summary>What one IC draws while it shows its share of a face. Allocates nothing.</summary>
    public abstract ChipDraw Draw(Face face, int chip, Corner corner);

    /// <summary>What one IC draws with this many of its LEDs lit.</summary>
    public abstract ChipDraw Draw(int lit, Corner corner);

    /// <summary>The LEDs that one IC lights in a face.</summary>
    public abstract int LitIn(Face face, int chip);

    public abstract IEnumerable<PowerDetail> Details();

    /// <summary>The LEDs that one IC lights in the design.</summary>
    public int LitOn(int chip)
    {
        int lit = Design.Lit ?? Leds, chips = Design.Panel.Chips;
        return Design.Face is { } face ? LitIn(face, chip) : (lit / chips) + (chip < lit % chips ? 1 : 0);
    }

    public PowerFigures Figures(Corner corner)
    {
        if (_figures[(int)corner] is { } known)
            return known;
        (ChipDraw total, int chip, double watts) = Sum(Design.Face, corner);
        return _figures[(int)corner] = new(this, total, chip, watts);
    }

    /// <summary>What the whole display draws for a face, or else for the design's number of LEDs, and its hottest IC.</summary>
    public (ChipDraw Total, int HottestChip, double HottestWatts) Sum(Face? face, Corner corner)
    {
        (ChipDraw total, int hottest, double watts) = (default, 0, 0);
        for (int chip = 0; chip < Design.Panel.Chips; chip++)
        {
            ChipDraw draw = face is null ? Draw(LitOn(chip), corner) : Draw(face, chip, corner);
            total += draw;
            if (draw.Watts > watts)
                (hottest, watts) = (chip, draw.Watts);
        }

        return (total, hottest, watts);
    }

    public bool IsCool(Corner corner) => Limits.Allow(Ambient, Figures(corner).HottestWatts);

    public IEnumerable<Breach> Breaches() => [.. HeatBreaches(), .. RangeBreaches()];

    public IEnumerable<Breach> RangeBreaches() =>
        new[] { LogicSupplyBreach(), AmbientBreach(), HostBreach() }.Concat(OwnBreaches()).OfType<Breach>();

    /// <summary>
    /// The supply that the display shares, if only its other supply is given and that suits both; else its usual one.
    /// </summary>
    protected static (double, string) SharedOr(PowerDesign design, PowerSetting other, Spec range, double usual) =>
        design[other] is { } volts && volts >= design.Panel.Part[range].Min && volts <= design.Panel.Part[range].Max
            ? (volts, $"the same as the {other.Label}")
            : (usual, "the part's usual supply");

    protected abstract IEnumerable<Breach?> OwnBreaches();

    protected virtual Breach? LogicSupplyBreach() =>
        SupplyBreach(PowerSetting.LogicSupply, LogicSupply, Spec.LogicSupply, Spec.LogicSupplyAbsolute);

    protected Breach? SupplyBreach(PowerSetting setting, double volts, Spec recommended, Spec absolute)
    {
        Breach? breach = Outside(setting, volts, Min(recommended), Max(recommended), setting.Name);
        return breach is not null && Part.Find(absolute)?.Max is { } most && volts > most
            ? breach with { Message = $"{breach.Message} Over {Volts(most)}, the absolute maximum, it can be destroyed." }
            : breach;
    }

    protected Breach? Outside(PowerSetting setting, double value, double least, double most, string? pin)
    {
        if (value >= least - Slack && value <= most + Slack)
            return null;
        string message = $"The {setting.Label} is {setting.Format(value)}. "
            + $"The {Part} needs {setting.Format(least)} to {setting.Format(most)}.";
        return new(FindingCodes.OutOfRange, Severity.Error, message)
        {
            Pin = pin,
            Fix = (setting, Math.Round(value < least ? least : most, 9)),
        };
    }

    /// <summary>The value that the design gives a setting, or else one that is assumed and listed.</summary>
    protected double Take(PowerSetting setting, double assumed, string reason)
    {
        if (Design[setting] is null)
            _assumptions.Add(new(setting, setting.Format(assumed), reason));
        return Design[setting] ?? assumed;
    }

    /// <summary>The worst-case LED current over the typical one.</summary>
    protected double TakeSpread(double ratio, string reason) => 1 + (Take(PowerSetting.Spread, (ratio - 1) * 100, reason) / 100);

    protected void RequireOneOf(params PowerSetting[] rivals)
    {
        if (rivals.Where(setting => Design[setting] is not null).ToArray() is [var first, var second, ..])
            throw second.Refusal($"The {second.Label} and the {first.Label} ({first}) set the same thing. Give one of them.");
    }

    protected void RequireWith(PowerSetting setting, PowerSetting needed)
    {
        if (Design[setting] is not null && Design[needed] is null)
            throw setting.Refusal($"The {setting.Label} means nothing without the {needed.Label} ({needed}). Give that too.");
    }

    protected double Min(Spec key) => Part[key].Min!.Value * Part[key].Scale;

    protected double Typical(Spec key) => Part[key].Typical!.Value * Part[key].Scale;

    protected double Max(Spec key) => Part[key].Max!.Value * Part[key].Scale;

    private void TakeLit()
    {
        if (Design.Face is not null && Design.Lit is not null)
            throw PowerSetting.Lit.Refusal("A text or a face already says which LEDs are lit. Give that or their number.");
        if (Design.Face is null && Take(PowerSetting.Lit, Leds, "all of them") > Leds)
        {
            string spare = PowerSetting.SpareLoads.AppliesTo(Part) ? $" Outside LEDs count as {PowerSetting.SpareLoads}." : "";
            throw PowerSetting.Lit.Refusal($"{Design.Lit} LEDs are more than {Design.Panel} has. Use 0 to {Leds}.{spare}");
        }
    }

    private IEnumerable<Breach> HeatBreaches()
    {
        if (FirstOver(Limits.IsOverRating) is var (severity, watts, chip))
        {
            yield return new(
                FindingCodes.DissipationExceeded, severity,
                $"{chip} dissipates {Watts(watts)}; the limit is {Watts(Limits.Watts!.Value)}.");
        }

        if (FirstOver(heat => Limits.IsTooHot(Ambient, heat)) is var (hotSeverity, hotWatts, hotChip))
        {
            string junction = Celsius(Limits.JunctionAt(Ambient, hotWatts)!.Value), limit = Celsius(Limits.Junction!.Value);
            yield return new(
                FindingCodes.JunctionTooHot, hotSeverity,
                $"{hotChip} reaches {junction} in air at {Celsius(Ambient)}; the limit is {limit}.");
        }
    }

    private (Severity Severity, double Watts, string Chip)? FirstOver(Func<double, bool> isOver)
    {
        PowerFigures typical = Figures(Corner.Typical), worst = Figures(Corner.Worst);
        string Name(string article, PowerFigures figures) =>
            Design.Panel.Chips == 1 ? $"{article} IC" : $"IC {figures.HottestChip + 1}";
        return isOver(typical.HottestWatts) ? (Severity.Error, typical.HottestWatts, Name("The", typical))
            : isOver(worst.HottestWatts) ? (Severity.Warning, worst.HottestWatts, $"In the worst case {Name("the", worst)}")
            : null;
    }

    private Breach? AmbientBreach() =>
        Outside(PowerSetting.Ambient, Ambient, Min(Spec.OperatingTemperature), Max(Spec.OperatingTemperature), pin: null);

    private Breach? HostBreach()
    {
        if (Design[PowerSetting.HostLevel] is not { } level)
            return null;

        bool followsSupply = Part.Find(Spec.InputHighBelowSupply) is not null;
        double least = followsSupply && LogicSupply > M5450Sheet.HighestTtlSupply
            ? LogicSupply - Max(Spec.InputHighBelowSupply)
            : Min(Spec.InputHigh);
        double most = followsSupply ? LogicSupply
            : Part.Find(Spec.InputOverSupply) is null ? Max(Spec.InputAbsolute)
            : LogicSupply + Max(Spec.InputOverSupply);
        return Outside(PowerSetting.HostLevel, level, least, Math.Max(least, most), "inputs") is { } breach
            ? breach with
            {
                Message = $"{breach.Message} That is with its logic on {Volts(LogicSupply)}: change that, or shift the levels.",
                Fix = (PowerSetting.HostLevel, Math.Min(LogicSupply, most)),
            }
            : null;
    }
}
