using Latchlight.Parts;
using static Latchlight.Power.Words;

namespace Latchlight.Power;

/// <summary>
/// Traces the edges of the safe region by checking nearby designs, so that a plot and a report cannot disagree.
/// </summary>
internal static class RegionTracer
{
    private const int Samples = 48, Halvings = 12;

    private static readonly RegionAxis Air = new("Ambient temperature", "°C"), Supply = new("LED supply", "V");
    private static readonly RegionAxis Count = new("Lit LEDs per IC", "");

    public static IEnumerable<SafeRegion> Trace(PowerModel model) => model switch
    {
        HcmsPower hcms => [Derating(model), .. Brightnesses(hcms)],
        M5450Power chip => [Derating(model), .. Currents(chip)],
        _ =>
        [
            Box(model, "Recommended supplies", Spec.LogicSupply, new("Logic supply", "V"), model.LogicSupply),
            Box(model, "The limit is the case's, which is hotter", Spec.OperatingTemperature, Air, model.Ambient),
        ],
    };

    /// <summary>The M5450's figure 4 and the HCMS's figure 10.</summary>
    private static SafeRegion Derating(PowerModel model)
    {
        (double coldest, double hottest) = Range(model.Part, Spec.OperatingTemperature);
        double[] ambients = [coldest, Math.Clamp(model.Limits.Knee ?? coldest, coldest, hottest), hottest];
        (double, double)[] outline =
            [(coldest, 0), .. ambients.Select(ambient => (ambient, model.Limits.WattsAt(ambient)!.Value)), (hottest, 0)];
        return new(
            "Dissipation of the hottest IC", Air, new("Dissipation", "W"), outline, outline,
            (model.Ambient, model.Figures(Corner.Typical).HottestWatts),
            (model.Ambient, model.Figures(Corner.Worst).HottestWatts));
    }

    /// <summary>The M5450's figures 5 and 6.</summary>
    private static IEnumerable<SafeRegion> Currents(M5450Power model)
    {
        PowerDesign design = HottestPackage(model);
        if (model.Resistor is not null)
            design = design.With(PowerSetting.Spread, Math.Min((model.Spread - 1) * 100, PowerSetting.Spread.Most));

        // The outputs stand 13 V, but all that matters to their heat happens within a few volts.
        (double least, double most) = model.SupplyRange;
        most = Math.Min(most, Math.Max(least + 3, model.LedSupply + 0.5));
        return Sweeps(
            model, design, (least, most), new(new("Current per LED", "mA"), model.GreatestCurrent, 1e3, model.LedCurrent));
    }

    /// <summary>The same for an HCMS, whose user sets a brightness: a share of the brightest word's current.</summary>
    private static IEnumerable<SafeRegion> Brightnesses(HcmsPower model)
    {
        ControlWord0 word = model.Word, brightest = HcmsPower.Brightest;
        double full = HcmsPower.PixelOf(brightest);
        double own = word.IsAwake ? model.LedCurrent * word.OnCycles / brightest.OnCycles : 0;
        PowerDesign design = Adviser.Change(HottestPackage(model), PowerSetting.Control0, brightest.Value);
        var axis = new CurrentAxis(new("Brightness", "%"), Math.Max(full, own), 100 / full, own);
        return Sweeps(model, design, Range(model.Part, Spec.LedSupply), axis);
    }

    private static IEnumerable<SafeRegion> Sweeps(
        PowerModel model, PowerDesign design, (double Least, double Most) volts, CurrentAxis up)
    {
        int lit = design.Lit!.Value / model.Part.Chips;
        IEnumerable<double> supplies = Enumerable.Range(0, Samples + 1)
            .Select(step => volts.Least + ((volts.Most - volts.Least) * step / Samples))
            .Where(PowerSetting.LedSupply.Admits);
        IEnumerable<double> counts = Enumerable.Range(0, model.LedsPerChip + 1).Select(count => (double)count);
        yield return Sweep(
            $"{lit} lit per IC", Supply, model.LedSupply, supplies, supply => design.With(PowerSetting.LedSupply, supply));
        yield return Sweep(
            $"On {Volts(model.LedSupply)}", Count, lit, counts, count => design.With(PowerSetting.Lit, count * model.Part.Chips));

        SafeRegion Sweep(string held, RegionAxis across, double x, IEnumerable<double> xs, Func<double, PowerDesign> at)
        {
            (double, double)[] Outline(Corner corner) =>
                Close([.. xs.Select(each => (each, up.Scale * Ceiling(at(each), up.Top, corner)))]);
            string title = $"{held}, at {Celsius(model.Ambient)}";
            return new(title, across, up.Axis, Outline(Corner.Typical), Outline(Corner.Worst), (x, up.Scale * up.Own));
        }
    }

    /// <summary>
    /// One package with every IC as full as the hottest, and its supplies fixed so that neither follows the other.
    /// </summary>
    private static PowerDesign HottestPackage(PowerModel model)
    {
        int lit = Math.Min(model.LitOn(model.Figures(Corner.Typical).HottestChip), model.LedsPerChip);
        var empty = new PowerDesign(new Panel(model.Part) { Board = model.Design.Panel.Board });
        return PowerSetting.All.Aggregate(empty, (copy, setting) => copy.With(setting, model.Design[setting]))
            .With(PowerSetting.Lit, lit * model.Part.Chips)
            .With(PowerSetting.LedSupply, model.LedSupply)
            .With(PowerSetting.LogicSupply, model.LogicSupply);
    }

    /// <summary>The highest LED current that is not too hot, and that the LED supply and the outputs can carry.</summary>
    private static double Ceiling(PowerDesign design, double top, Corner corner)
    {
        if (IsSafe(top))
            return top;
        (double safe, double over) = (0, top);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (safe + over) / 2;
            (safe, over) = IsSafe(middle) ? (middle, over) : (safe, middle);
        }

        return safe;

        bool IsSafe(double current)
        {
            var model = PowerModel.Of(Adviser.Change(design, PowerSetting.LedCurrent, current));
            return model.IsCool(corner) && !model.RangeBreaches().Any(breach =>
                breach.Pin is Breach.LedSupplyPin or Breach.OutputPins or Breach.BrightnessPin
                && (breach.IsError || corner == Corner.Worst));
        }
    }

    private static (double X, double Y)[] Close((double X, double Y)[] edge) =>
        edge.Any(point => point.Y > 0) ? [(edge[0].X, 0), .. edge, (edge[^1].X, 0)] : [];

    /// <summary>The TIL311 has no published limit on heat, only ranges.</summary>
    private static SafeRegion Box(PowerModel model, string title, Spec range, RegionAxis across, double x)
    {
        ((double left, double right), (double bottom, double top)) =
            (Range(model.Part, range), Range(model.Part, Spec.LedSupply));
        (double, double)[] outline = [(left, bottom), (left, top), (right, top), (right, bottom)];
        return new(title, across, Supply, outline, outline, (x, model.LedSupply));
    }

    private static (double Least, double Most) Range(Part part, Spec key) => (part[key].Min!.Value, part[key].Max!.Value);

    /// <summary>
    /// An axis that stands for the LED current: its top and the design's own value in amperes, and its units per ampere.
    /// </summary>
    private sealed record CurrentAxis(RegionAxis Axis, double Top, double Scale, double Own);
}
