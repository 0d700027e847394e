using Latchlight.Parts;
using static Latchlight.Power.Words;

namespace Latchlight.Power;

/// <summary>
/// How the brightness pin of an M5450 or a module sets its outputs' current, and what is known of its resistor.
/// </summary>
internal sealed class BrightnessPin
{
    private readonly Part _part;
    private readonly double _supply;
    private readonly Curve _typical, _greatest;

    public BrightnessPin(Part part, double logicSupply)
    {
        (_part, _supply) = (part, logicSupply);
        Figure gain = part[Spec.BrightnessGain];
        (_typical, _greatest) = part.Board is null
            ? (Measured(figure => figure.Typical), Measured(figure => figure.Max))
            : (new Curve((0, 0), (1, gain.Typical!.Value)), new Curve((0, 0), (1, gain.Max ?? gain.Typical.Value)));
    }

    /// <summary>The most that may flow into the pin.</summary>
    public double Limit => _part[Spec.BrightnessCurrent].Max!.Value * _part[Spec.BrightnessCurrent].Scale;

    /// <summary>
    /// What is left across the resistor. The pin's own voltage is published only as a range, and at full current.
    /// </summary>
    private (double Least, double Middle, double Most) Drop
    {
        get
        {
            Figure pin = _part[Spec.BrightnessVoltage];
            double least = _supply - pin.Max!.Value, most = _supply - pin.Min!.Value;
            return (Math.Max(0, least), Math.Max(0, (least + most) / 2), Math.Max(0, most));
        }
    }

    /// <summary>The bin of table 2 that a TSM marked with this resistor is in, counted from 1.</summary>
    public static int? BinOf(double ohms)
    {
        for (int bin = 0; bin < TsmSheet.ResistorBins.Count; bin++)
        {
            if (TsmSheet.ResistorBins[bin].Markings.Any(kilohms => Math.Abs((kilohms * 1000) - ohms) < 1))
                return bin + 1;
        }

        return null;
    }

    public static double ResistorOf(int bin) => TsmSheet.ResistorBins[bin - 1].Bin * 1000;

    public double Output(double pinCurrent, Corner corner) => (corner == Corner.Typical ? _typical : _greatest).At(pinCurrent);

    public double CurrentFor(double output) => _typical.Inverse().At(output);

    public double CurrentThrough(double ohms, Corner corner) => (corner == Corner.Typical ? Drop.Middle : Drop.Most) / ohms;

    /// <summary>The smallest resistor that keeps the pin within its limit on any part.</summary>
    public double SmallestResistor() => Resistors.AtLeast(Drop.Most / Limit);

    /// <summary>From a current to its resistor.</summary>
    public PowerDetail Suggest(double pinCurrent)
    {
        const string Key = "brightness_resistor_ohm", Label = "Brightness resistor";
        if (pinCurrent <= 0 || Drop.Middle <= 0)
            return new(Key, Label, null, pinCurrent <= 0 ? "none: leave the pin open" : "none: the logic supply is too low");

        double ohms = Resistors.Nearest(Drop.Middle / pinCurrent);
        string range = $"{Ohms(Drop.Least / pinCurrent)} to {Ohms(Drop.Most / pinCurrent)}";
        string check = _part.Series == Series.Tsm ? "a part marked with a value needs that one" : "trim it by measuring";
        return new(Key, Label, ohms, $"about {Ohms(ohms)} ({range}); the pin's voltage is uncertain, so {check}");
    }

    /// <summary>From a resistor to its current.</summary>
    public PowerDetail Describe(double ohms) => new("brightness_current_a", "Brightness pin", Drop.Middle / ohms,
        $"about {Amperes(Drop.Middle / ohms)} ({Amperes(Drop.Least / ohms)} to {Amperes(Drop.Most / ohms)}), "
        + "if the pin has the voltage that is published for full current");

    /// <summary>Table 2, from a bin or a marking to the other.</summary>
    public static PowerDetail DescribeBin(int bin, double? marking)
    {
        (double kilohms, double[] markings) = TsmSheet.ResistorBins[bin - 1];
        string code = FormattableString.Invariant($"BIN {bin} ({kilohms}K)");
        string all = string.Join(", ", markings.Select(value => Ohms(value * 1000)));
        return new("resistor_bin", "Resistor bin", bin, marking is { } ohms
            ? $"{Ohms(ohms)} is in {code}, with parts marked {all}"
            : $"{code}: fit {Ohms(kilohms * 1000)}, or the value on the part, which is one of {all}");
    }

    /// <summary>The bare chip's table has two points, and no single gain passes through both.</summary>
    private Curve Measured(Func<Figure, double?> column)
    {
        double At(Spec key) => column(_part[key])!.Value * _part[key].Scale;
        return new((0, 0), (M5450Sheet.LowBrightnessAmperes, At(Spec.LowLedCurrent)), (Limit, At(Spec.LedCurrent)));
    }
}
