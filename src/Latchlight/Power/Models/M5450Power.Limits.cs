using Latchlight.Parts;
using static Latchlight.Power.Words;

namespace Latchlight.Power;

// The ranges of an M5450's outputs and brightness pin, and the resistors that keep it within them.
internal sealed partial class M5450Power
{
    // The modules' sheets leave these out, but the chip inside still has them.
    private static readonly Part Chip = Part.Parse("M5450");

    /// <summary>The voltage that an output needs to hold its current.</summary>
    private static double LeastOutput => Chip[Spec.OutputVoltage].Min!.Value;

    /// <summary>The current that destroys an output.</summary>
    private static double OutputLimit => Chip[Spec.LedCurrentAbsolute].Max!.Value * Chip[Spec.LedCurrentAbsolute].Scale;

    /// <summary>The most current worth plotting: a bare chip's limit, as in figure 6, or what a module can be set to.</summary>
    public double GreatestCurrent => Part.Board is null ? OutputLimit : _pin.Output(_pin.Limit, Corner.Worst);

    /// <summary>The LED supplies at which the outputs work, heat aside.</summary>
    public (double Least, double Most) SupplyRange
    {
        get
        {
            double drop = _diodeDrop + _circuit.ResistorDrop(MostOn, LedCurrent);
            if (Part.Series == Series.Ltm)
                return (Min(Spec.LedSupply) + drop, Max(Spec.LedSupply) + _diodeDrop);
            Spec ceiling = IsTsm ? Spec.InputAbsolute : Part.Find(Spec.OutputOffVoltage)?.Key ?? Spec.LedSupplyAbsolute;
            return (_forward + LeastOutput + drop, Max(ceiling) + _diodeDrop);
        }
    }

    public override IEnumerable<PowerDetail> Details()
    {
        int on = MostOn;
        double output = Math.Max(0, _circuit.Headroom - _circuit.ResistorDrop(on, LedCurrent));
        yield return new("output_v", "Output voltage", output, $"{Volts(output)} with {Counted(on, "output")} on");
        yield return new(
            "led_current_a", "Output current", LedCurrent, $"{Amperes(LedCurrent)}, at worst {Amperes(_worstCurrent)}");
        if (_banks > 0)
        {
            yield return new("duplex_duty", "Duplexing", 1.0 / _banks,
                $"each LED is lit {Percent(1.0 / _banks)} of the time; the output that switches its bank counts as one more LED");
        }

        foreach (PowerDetail detail in SupplyDetails().Concat(ResistorDetails(on)).Concat(BrightnessDetails()))
            yield return detail;
        if (Limits.Resistance is null)
            yield return new("junction_c", "Junction temperature", null, "unknown: no thermal resistance is published");
    }

    protected override IEnumerable<Breach?> OwnBreaches() => [LedSupplyBreach(), PinBreach(), OutputBreach()];

    private Breach? LedSupplyBreach()
    {
        (double least, double most) = SupplyRange;
        if (LedSupply > most + Slack)
            return OutOfRange($"The {Part} takes at most {Volts(most)}.", Math.Floor((most + Slack) * 100) / 100);
        if (LedSupply < least - Slack)
        {
            string need = Part.Series == Series.Ltm
                ? $"The {Part} needs"
                : $"To keep {Volts(LeastOutput)} on its outputs the {Part} needs";
            string resistor = _circuit.Ohms > 0 ? ", or a smaller resistor" : "";
            Breach breach = OutOfRange($"{need} at least {Volts(least)}{resistor}.", Math.Ceiling((least - Slack) * 100) / 100);
            return _circuit.Ohms > 0 ? breach with { Fix = (PowerSetting.SeriesResistor, FittingResistor()) } : breach;
        }

        return _circuit.Headroom > 0
            ? null
            : OutOfRange($"LEDs of {Volts(_forward)} stay dark on it.", LedSupply) with { Fix = null };

        double FittingResistor() => Resistors.E24.LastOrDefault(ohms =>
            LedSupply - least + ((_circuit.Ohms - ohms) * _circuit.Fullest(MostOn) * LedCurrent) >= -Slack);

        Breach OutOfRange(string limit, double fix) =>
            new(FindingCodes.OutOfRange, Severity.Error, $"The LED supply is {Volts(LedSupply)}. {limit}")
            {
                Pin = Breach.LedSupplyPin,
                Fix = (PowerSetting.LedSupply, fix),
            };
    }

    private Breach? PinBreach()
    {
        const string Pin = Breach.BrightnessPin;
        if (Design[PowerSetting.BrightnessCurrent] is { } given)
            return Outside(PowerSetting.BrightnessCurrent, given, 0, _pin.Limit, Pin);

        if (Resistor is not { } ohms)
        {
            double reach = _pin.Output(_pin.Limit, Corner.Worst);
            string message = $"No {Part} is known to give {Amperes(LedCurrent)}: "
                + $"the brightness pin's limit of {Amperes(_pin.Limit)} gives at most {Amperes(reach)}. Use less.";
            return LedCurrent > reach + Slack ? new(FindingCodes.OutOfRange, Severity.Warning, message) { Pin = Pin } : null;
        }

        bool isError = _pin.CurrentThrough(ohms, Corner.Typical) > _pin.Limit + Slack;
        double current = _pin.CurrentThrough(ohms, isError ? Corner.Typical : Corner.Worst), smallest = _pin.SmallestResistor();
        return Outside(PowerSetting.BrightnessCurrent, current, 0, _pin.Limit, Pin) is { } breach
            ? breach with
            {
                Severity = isError ? Severity.Error : Severity.Warning,
                Message = $"{breach.Message} {(isError ? "Use" : "That is the worst case: use")} at least {Ohms(smallest)}.",
                Fix = (PowerSetting.BrightnessResistor, smallest),
            }
            : null;
    }

    private Breach? OutputBreach()
    {
        Breach? typical = Outside(PowerSetting.LedCurrent, LedCurrent, 0, OutputLimit, Breach.OutputPins);
        string message = $"In the worst case an output sinks {Amperes(_worstCurrent)}; the limit is {Amperes(OutputLimit)}. "
            + $"Use at most {Amperes(OutputLimit * LedCurrent / _worstCurrent)}.";
        return typical is null && _worstCurrent > OutputLimit + Slack
            ? new(FindingCodes.OutOfRange, Severity.Warning, message) { Pin = Breach.OutputPins }
            : typical;
    }

    private IEnumerable<PowerDetail> SupplyDetails()
    {
        (double least, double most) = SupplyRange;
        double? coolest = Adviser.Highest(Design, PowerSetting.LedSupply, least, most, Corner.Typical);
        string source = IsTsm ? " (worked out from note 1, for want of figures 2 and 3)" : "";
        yield return new("vled_min_v", "Lowest LED supply", least, Volts(least) + source);
        string highest = coolest is { } volts ? $"{Volts(volts)} for a typical part" : "none is cool enough";
        yield return new("vled_max_v", "Highest LED supply", coolest, highest);
    }

    private IEnumerable<PowerDetail> ResistorDetails(int on)
    {
        SupplyCircuit circuit = _circuit;
        if (circuit.Ohms > 0)
        {
            string each = circuit.Groups > 1 ? $" for each of {circuit.Groups} groups" : "";
            yield return new("resistor_ohm", "Series resistor", circuit.Ohms, $"{Ohms(circuit.Ohms)}, {ResistorRating()}{each}");
        }

        if (Part.Board is null && on * LedCurrent > 0 && circuit.Headroom > LeastOutput + Slack)
        {
            // Circuit a: R = (VC − VD − VO) / (N × I).
            double ideal = (circuit.Headroom - LeastOutput) / (circuit.Fullest(on) * LedCurrent);
            yield return new(
                "largest_resistor_ohm", "Largest series resistor", ideal,
                $"{Ohms(ideal)}, which leaves the outputs {Volts(LeastOutput)}");
            circuit = circuit.Ohms > 0 ? circuit : circuit with { Ohms = ideal };
        }

        if (circuit.Ohms > 0)
        {
            int count = circuit.HottestCount(on, LedCurrent);
            double watts = circuit.Load(count, LedCurrent).Watts + (_logic * LogicSupply);
            yield return new("resistor_worst_lit", $"Hottest with {Ohms(circuit.Ohms)}", count, $"{Counted(count, "output")} on");
            yield return new("resistor_worst_w", "Dissipation then", watts, Watts(watts));
        }
    }

    private IEnumerable<PowerDetail> BrightnessDetails()
    {
        if (Resistor is not { } ohms)
        {
            double current = _pin.CurrentFor(LedCurrent);
            string excess = current > _pin.Limit + Slack ? $" on a typical part, over the pin's {Amperes(_pin.Limit)}" : "";
            yield return new("brightness_current_a", "Brightness pin", current, Amperes(current) + excess);
            yield return _pin.Suggest(Math.Min(current, _pin.Limit));
            yield break;
        }

        if (!HasMarkedResistor)
            yield return _pin.Describe(ohms);
        if (IsTsm)
        {
            yield return BrightnessPin.BinOf(ohms) is { } bin
                ? BrightnessPin.DescribeBin(bin, Design[PowerSetting.BrightnessResistor])
                : new("resistor_bin", "Resistor bin", null, $"none: no part is marked {Ohms(ohms)} (table 2)");
        }
    }
}
