using Latchlight.Parts;
using static Latchlight.Power.QuantityText;

namespace Latchlight.Power;

/// <summary>
/// How the brightness pin of an M5450 or a module sets the current of its outputs, and how a resistor feeds it.
/// </summary>
internal sealed class BrightnessPin
{
    private readonly Part _part;
    private readonly double _supplyVolts;
    private readonly bool _isBinned;
    private readonly Curve _typical, _max;

    /// <param name="part">The chip or module.</param>
    /// <param name="supplyVolts">The voltage at the far end of the resistor.</param>
    /// <param name="isBinned">Whether the part is a TSM that its maker has marked with a resistor.</param>
    public BrightnessPin(Part part, double supplyVolts, bool isBinned)
    {
        _part = part;
        _supplyVolts = supplyVolts;
        _isBinned = isBinned;
        _typical = part.Has(Spec.LowLedCurrent)
            ? ChipCurve(M5450Sheet.Chip.Typical)
            : new((0, 0), (1, part.Typical(Spec.BrightnessGain)));

        // An LTM's datasheet has only typical currents, but the M5450 inside has maxima. A TSM's chip is not named.
        _max = part.Series == Series.Tsm ? _typical : ChipCurve(M5450Sheet.Chip.Max);
    }

    /// <summary>The maximum current into the pin, where the datasheet's table ends.</summary>
    public double MaxAmperes => _part.Max(Spec.BrightnessCurrent);

    /// <summary>The smallest resistor that keeps the pin of any part within its maximum current.</summary>
    public double MinOhms => Resistors.E24.First(ohms =>
        PowerSetting.BrightnessResistor.IsInRange(ohms) && CurrentThrough(ohms, Corner.Worst) <= MaxAmperes);

    /// <summary>The resistor of a bin of the TSM's table 2, counted from 1.</summary>
    public static double ResistorOf(int bin) => TsmSheet.ResistorBins[bin - 1].Bin * 1000;

    /// <summary>
    /// The current of an output. The datasheet has no data beyond the pin's maximum, so the result stops rising there.
    /// </summary>
    public double Output(double pinAmperes, Corner corner) =>
        (corner == Corner.Typical ? _typical : _max).At(Math.Min(pinAmperes, MaxAmperes));

    /// <summary>The pin current that gives a typical part this output current.</summary>
    public double CurrentFor(double outputAmperes) => _typical.Inverse().At(outputAmperes);

    /// <summary>The pin current that a resistor lets through.</summary>
    public double CurrentThrough(double ohms, Corner corner)
    {
        double pinVolts = corner == Corner.Typical ? M5450Sheet.TypicalBrightnessVolts : M5450Sheet.MinBrightnessVolts;
        double Through(double volts, double resistor) => Math.Max(0, volts - pinVolts) / (resistor + M5450Sheet.BrightnessOhms);
        if (!_isBinned)
            return Through(_supplyVolts, ohms);

        // The marked resistor on 5 V gives a known current, whatever its value. A resistor outside the range of markings, or
        // another supply, changes that current in proportion.
        double markedOhms =
            Math.Clamp(ohms, TsmSheet.ResistorBins[0].Markings[0] * 1000, ResistorOf(TsmSheet.ResistorBins.Count));
        double testVolts = Math.Clamp(_supplyVolts, _part.Min(Spec.LogicSupply), M5450Sheet.HighestTtlSupply);
        double max = _part.Max(Spec.LedSupplyCurrent);
        double total = corner == Corner.Typical ? (_part.Min(Spec.LedSupplyCurrent) + max) / 2 : max;
        return CurrentFor(total / _part.Outputs) * Through(_supplyVolts, ohms) / Through(testVolts, markedOhms);
    }

    /// <summary>
    /// The resistor that gives a typical part this pin current. Zero or less if the supply is too low for that.
    /// </summary>
    public double OhmsFor(double pinAmperes) =>
        ((_supplyVolts - M5450Sheet.TypicalBrightnessVolts) / pinAmperes) - M5450Sheet.BrightnessOhms;

    /// <summary>Says which bin of the TSM's table 2 a resistor is in.</summary>
    public PowerDetail DescribeBin(double ohms)
    {
        const string Key = "resistor_bin", Label = "Resistor bin";
        int bin = 1 + TsmSheet.ResistorBins.ToList()
            .FindIndex(row => row.Markings.Any(kilohms => Math.Abs((kilohms * 1000) - ohms) < 1));
        if (bin == 0)
            return new(Key, Label, null, $"none: no part is marked {Ohms(ohms)} (table 2)");
        string markings = string.Join(", ", TsmSheet.ResistorBins[bin - 1].Markings.Select(kilohms => Ohms(kilohms * 1000)));
        return new(Key, Label, bin, _isBinned
            ? $"BIN {bin}, whose parts are marked {markings}. Fit the value that is on the part"
            : $"not used, as only the {_part}T and {_part}B are binned. If yours is marked BIN {bin}, name it so: it draws more");
    }

    /// <summary>The bare chip's table has two points, and no single gain passes through both.</summary>
    private static Curve ChipCurve(Func<Spec, double> column) => new(
        (0, 0),
        (M5450Sheet.LowBrightnessAmperes, column(Spec.LowLedCurrent)),
        (M5450Sheet.Chip.Max(Spec.BrightnessCurrent), column(Spec.LedCurrent)));
}
