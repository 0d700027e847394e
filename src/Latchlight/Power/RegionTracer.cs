using Latchlight.Parts;
using static Latchlight.Power.QuantityText;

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
            Box(model, "Recommended supplies", Spec.LogicSupply, new("Logic supply", "V"), model.LogicSupply, margin: 0),
            Box(model, "The case runs hotter than the air", Spec.OperatingTemperature, Air, model.Ambient, Til311Power.CaseRise),
        ],
    };

    /// <summary>The M5450's figure 4 and the HCMS's figure 10.</summary>
    private static SafeRegion Derating(PowerModel model)
    {
        (double coldest, double hottest) = Range(model.Part, Spec.OperatingTemperature);
        (double X, double Y)[] limits =
        [
            .. from tenths in Enumerable.Range((int)coldest * 10, ((int)(hottest - coldest) * 10) + 1)
               let air = tenths / 10.0
               select (air, (model.Limits with { Ambient = air, RatedWatts = model.Part.RatedWattsAt(air) }).MaxWatts!.Value),
        ];
        (double, double)[] outline = Close([.. limits.Where((_, index) => IsCorner(limits, index))]);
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
            design = design.With(PowerSetting.Spread, Math.Min((model.Spread - 1) * 100, PowerSetting.Spread.Max));

        // The outputs stand 13 V, but all that matters to their heat happens within a few volts.
        (double min, double max) = model.SupplyRange;
        max = Math.Min(max, Math.Max(min + 3, model.LedSupply + 0.5));
        return Sweeps(
            model, design, (min, max), new(new("Current per LED", "mA"), model.MaxCurrent, 1e3, model.LedCurrent));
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
        PowerModel model, PowerDesign design, (double Min, double Max) volts, CurrentAxis up)
    {
        int lit = design.Lit!.Value / model.Part.Chips;
        IEnumerable<double> supplies = Enumerable.Range(0, Samples + 1)
            .Select(step => volts.Min + ((volts.Max - volts.Min) * step / Samples))
            .Where(PowerSetting.LedSupply.IsInRange);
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
        double safe = 0, over = top;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (safe + over) / 2;
            if (IsSafe(middle))
                safe = middle;
            else
                over = middle;
        }

        return safe;

        bool IsSafe(double current)
        {
            var model = PowerModel.Of(Adviser.Change(design, PowerSetting.LedCurrent, current));
            return model.IsCool(corner) && !model.RangeViolations().Any(violation =>
                violation.Pin is Violation.LedSupplyPin or Violation.OutputPins or Violation.BrightnessPin
                && (violation.IsError || corner == Corner.Worst));
        }
    }

    /// <summary>Whether a line through evenly spaced points ends or bends at this one.</summary>
    private static bool IsCorner((double X, double Y)[] line, int index) =>
        index == 0 || index == line.Length - 1 || Math.Abs(line[index - 1].Y + line[index + 1].Y - (2 * line[index].Y)) > 1e-9;

    private static (double X, double Y)[] Close((double X, double Y)[] edge) =>
        edge.Any(point => point.Y > 0) ? [(edge[0].X, 0), .. edge, (edge[^1].X, 0)] : [];

    /// <summary>The TIL311 has no published limit on heat, only ranges. The worst case ends a margin below the top.</summary>
    private static SafeRegion Box(PowerModel model, string title, Spec range, RegionAxis across, double x, double margin)
    {
        (double left, double right) = Range(model.Part, range);
        (double bottom, double top) = Range(model.Part, Spec.LedSupply);
        (double, double)[] UpTo(double end) => [(left, bottom), (left, top), (end, top), (end, bottom)];
        return new(title, across, Supply, UpTo(right), UpTo(right - margin), (x, model.LedSupply));
    }

    private static (double Min, double Max) Range(Part part, Spec key) => (part.Min(key), part.Max(key));

    /// <summary>
    /// An axis that stands for the LED current: its top and the design's own value in amperes, and its units per ampere.
    /// </summary>
    private sealed record CurrentAxis(RegionAxis Axis, double Top, double Scale, double Own);
}
