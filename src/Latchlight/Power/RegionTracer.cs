using Latchlight.Parts;
using static Latchlight.Power.Words;

namespace Latchlight.Power;

/// <summary>Traces the edges of the safe region by checking nearby designs, so that a plot and a report cannot disagree.</summary>
internal static class RegionTracer
{
    private const int Samples = 48, Halvings = 12;

    private static readonly RegionAxis Air = new("Ambient temperature", "°C"), Supply = new("LED supply", "V");

    public static IEnumerable<SafeRegion> Trace(PowerModel model) => model.Limits.Watts is null
        ? [Box(model, Spec.LogicSupply, new("Logic supply", "V"), model.LogicSupply), Box(model, Spec.OperatingTemperature, Air, model.Ambient)]
        : [Derating(model), .. Currents(model)];

    /// <summary>The M5450's figure 4 and the HCMS's figure 10.</summary>
    private static SafeRegion Derating(PowerModel model)
    {
        (double coldest, double hottest) = Range(model.Part, Spec.OperatingTemperature);
        double[] ambients = [coldest, Math.Clamp(model.Limits.Knee ?? coldest, coldest, hottest), hottest];
        (double, double)[] outline =
            [(coldest, 0), .. ambients.Select(ambient => (ambient, model.Limits.WattsAt(ambient)!.Value)), (hottest, 0)];
        return new(
            "Dissipation of the hottest IC", Air, new("Dissipation", "W"), outline, outline,
            (model.Ambient, model.Figures(Corner.Typical).HottestWatts), (model.Ambient, model.Figures(Corner.Worst).HottestWatts));
    }

    /// <summary>The M5450's figures 5 and 6. An HCMS has brightness in place of current, as that is what its user sets.</summary>
    private static IEnumerable<SafeRegion> Currents(PowerModel model)
    {
        int lit = model.LitOn(model.Figures(Corner.Typical).HottestChip);
        PowerDesign design = HottestPackage(model, lit);
        (RegionAxis axis, double top, double scale, double current) = (new("Current per LED", "mA"), M5450Power.OutputLimit, 1e3, model.LedCurrent);
        (double least, double most) = model is M5450Power chip ? chip.SupplyRange : Range(model.Part, Spec.LedSupply);
        if (model is HcmsPower hcms)
        {
            var brightest = ControlWord0.Nearest(1);
            design = Adviser.Change(design, PowerSetting.Control0, brightest.Value);
            (axis, top) = (new("Brightness", "%"), HcmsPower.PixelOf(brightest));
            (scale, current) = (100 / top, hcms.Word.IsAwake ? current * hcms.Word.OnCycles / brightest.OnCycles : 0);
        }
        else
        {
            // The outputs stand 13 V, but all that matters to their heat happens within a few volts.
            most = Math.Min(most, Math.Max(least + 3, model.LedSupply + 0.5));
        }

        IEnumerable<double> supplies = Enumerable.Range(0, Samples + 1).Select(step => least + ((most - least) * step / Samples));
        IEnumerable<double> counts = Enumerable.Range(0, model.LedsPerChip + 1).Select(count => (double)count);
        yield return Sweep(
            $"{lit} lit per IC, at {Celsius(model.Ambient)}", Supply, model.LedSupply, supplies.Where(PowerSetting.LedSupply.Admits),
            volts => design.With(PowerSetting.LedSupply, volts));
        yield return Sweep(
            $"On {Volts(model.LedSupply)}, at {Celsius(model.Ambient)}", new("Lit LEDs per IC", ""), lit, counts,
            count => design.With(PowerSetting.Lit, count * model.Part.Chips));

        SafeRegion Sweep(string title, RegionAxis across, double x, IEnumerable<double> xs, Func<double, PowerDesign> at)
        {
            (double, double)[] Outline(Corner corner) => Close([.. xs.Select(each => (each, scale * Ceiling(at(each), top, corner)))]);
            return new(title, across, axis, Outline(Corner.Typical), Outline(Corner.Worst), (x, scale * current));
        }
    }

    /// <summary>One package with every IC as full as the hottest, and its supplies fixed so that neither follows the other.</summary>
    private static PowerDesign HottestPackage(PowerModel model, int lit)
    {
        PowerDesign design = PowerSetting.All.Aggregate(
            new PowerDesign(new Panel(model.Design.Panel.Part) { Board = model.Design.Panel.Board }), (copy, setting) => copy.With(setting, model.Design[setting]));
        return design
            .With(PowerSetting.Lit, Math.Min(lit, model.LedsPerChip) * model.Part.Chips)
            .With(PowerSetting.LedSupply, model.LedSupply)
            .With(PowerSetting.LogicSupply, model.LogicSupply);
    }

    /// <summary>The highest LED current that is neither too hot nor more than the LED supply can drive.</summary>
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
            return model.IsCool(corner) && !model.RangeBreaches().Any(breach => breach.Pin == PowerSetting.LedSupply.Name);
        }
    }

    private static (double X, double Y)[] Close((double X, double Y)[] edge) =>
        edge.Any(point => point.Y > 0) ? [(edge[0].X, 0), .. edge, (edge[^1].X, 0)] : [];

    /// <summary>The TIL311 has no published limit on heat, only ranges.</summary>
    private static SafeRegion Box(PowerModel model, Spec range, RegionAxis across, double x)
    {
        ((double left, double right), (double bottom, double top)) = (Range(model.Part, range), Range(model.Part, Spec.LedSupply));
        (double, double)[] outline = [(left, bottom), (left, top), (right, top), (right, bottom)];
        string title = across == Air ? "Temperature: the case runs hotter than the air" : "Recommended supplies";
        return new(title, across, Supply, outline, outline, (x, model.LedSupply));
    }

    private static (double Least, double Most) Range(Part part, Spec key) => (part[key].Min!.Value, part[key].Max!.Value);
}
