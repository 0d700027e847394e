using Latchlight.Parts;
using static Latchlight.Power.Words;

namespace Latchlight.Power;

/// <summary>
/// Finds what would bring a design within its limits. Nothing is solved for: each remedy is a design that was checked.
/// </summary>
internal sealed class Adviser
{
    private const int MostDiodes = 20;

    private static readonly PowerSetting[][] Rivals =
    [
        [PowerSetting.LedCurrent, PowerSetting.BrightnessCurrent, PowerSetting.BrightnessResistor, PowerSetting.ResistorBin],
        [PowerSetting.Control0, PowerSetting.Brightness],
    ];

    private readonly PowerModel _original, _inRange;
    private readonly Corner _corner;

    private Adviser(PowerModel original, Corner corner) =>
        (_original, _corner, _inRange) = (original, corner, IntoRange(original));

    public static IEnumerable<PowerRemedy> Remedies(PowerModel model) =>
        model.Breaches().Any(breach => breach.IsError) ? new Adviser(model, Corner.Typical).Find()
        : !model.IsCool(Corner.Worst) ? new Adviser(model, Corner.Worst).Find()
        : [];

    /// <summary>The design with one setting changed, and without any other that sets the same thing.</summary>
    public static PowerDesign Change(PowerDesign design, PowerSetting setting, double value)
    {
        foreach (PowerSetting rival in Rivals.Where(group => group.Contains(setting)).SelectMany(group => group))
            design = design.With(rival, (double?)null);
        return design.With(setting, value);
    }

    /// <summary>The highest round value of a setting in a range at which the design is cool enough, if there is one.</summary>
    public static double? Highest(PowerDesign design, PowerSetting setting, double least, double most, Corner corner)
    {
        double stepsPerUnit = setting.Unit switch { "V" => 100, "A" => 100_000, "°C" => 10, _ => 1 };
        long first = (long)Math.Ceiling(Math.Round(least * stepsPerUnit, 6));
        long cool = first - 1, hot = (long)Math.Floor(Math.Round(most * stepsPerUnit, 6)) + 1;
        while (hot - cool > 1)
        {
            long middle = cool + ((hot - cool) / 2);
            double value = middle / stepsPerUnit;
            bool isCool = setting.Admits(value) && PowerModel.Of(Change(design, setting, value)).IsCool(corner);
            (cool, hot) = isCool ? (middle, hot) : (cool, middle);
        }

        return cool < first ? null : cool / stepsPerUnit;
    }

    /// <summary>Moves each setting that is out of range to the nearest end of it. One move can call for another.</summary>
    private static PowerModel IntoRange(PowerModel model)
    {
        for (int moves = 0; moves < PowerSetting.All.Count; moves++)
        {
            if (model.RangeBreaches().FirstOrDefault(IsFixable) is not { Fix: var (setting, value) })
                break;
            model = PowerModel.Of(Change(model.Design, setting, value));
        }

        return model;

        bool IsFixable(Breach breach) =>
            breach is { IsError: true, Fix: var (setting, value) } && setting.Admits(value) && model.Design[setting] != value;
    }

    private IEnumerable<PowerRemedy> Find()
    {
        PowerRemedy?[] remedies = _inRange.IsCool(_corner)
            ? [Checked(_inRange.Design, lever: null), Resistor(), Diodes()]
            : [LedSupply(), LedCurrent(), Control0(), Ambient(), Resistor(), Diodes(), Lit()];
        return remedies.OfType<PowerRemedy>();
    }

    private PowerRemedy? LedSupply() => Lower(PowerSetting.LedSupply, 0.1, _inRange.LedSupply);

    private PowerRemedy? Ambient() =>
        Lower(PowerSetting.Ambient, _inRange.Part[Spec.OperatingTemperature].Min!.Value, _inRange.Ambient);

    private PowerRemedy? Lit() =>
        _inRange.Design.Face is null ? Lower(PowerSetting.Lit, 1, _inRange.Design.Lit ?? _inRange.Leds) : null;

    /// <summary>Less current, by whichever setting the design gave it with.</summary>
    private PowerRemedy? LedCurrent()
    {
        PowerDesign design = _inRange.Design;
        if (design[PowerSetting.BrightnessCurrent] is { } pin)
            return Lower(PowerSetting.BrightnessCurrent, 1e-5, pin);
        if (design[PowerSetting.BrightnessResistor] is { } fitted && _inRange.Part.Series != Series.Tsm)
            return First(design, PowerSetting.BrightnessResistor, Resistors.E24.Where(ohms => ohms > fitted));

        // A current in place of a TSM's resistor would also drop the resistor's spread, and pass for that reason alone.
        bool isSettable = _inRange is M5450Power chip
            ? chip.Resistor is null || _corner == Corner.Typical
            : design[PowerSetting.LedCurrent] is not null;
        return isSettable ? Lower(PowerSetting.LedCurrent, 1e-4, _inRange.LedCurrent) : null;
    }

    private PowerRemedy? Control0()
    {
        if (_inRange is not HcmsPower hcms)
            return null;

        // A given pixel current belongs to the word's peak current setting, so only the pulse width may change.
        IEnumerable<double> words = HcmsPower.BrightestFirst
            .Where(word => hcms.Design[PowerSetting.LedCurrent] is null || word.PeakCurrent == hcms.Word.PeakCurrent)
            .Select(word => (double)word.Value);
        return First(hcms.Design, PowerSetting.Control0, words);
    }

    /// <summary>The largest that leaves the outputs their voltage, since that takes the most heat out of the chip.</summary>
    private PowerRemedy? Resistor() => InSeries(PowerSetting.SeriesResistor, Resistors.E24.Where(ohms => ohms <= 1e4).Reverse());

    private PowerRemedy? Diodes() =>
        InSeries(PowerSetting.Diodes, Enumerable.Range(1, MostDiodes).Select(count => (double)count));

    /// <summary>A part in series is there to keep the supply as it is.</summary>
    private PowerRemedy? InSeries(PowerSetting lever, IEnumerable<double> values)
    {
        if (!lever.AppliesTo(_inRange.Part) || (_inRange.IsCool(_corner) && _inRange.LedSupply >= _original.LedSupply))
            return null;
        return First(_inRange.Design.With(PowerSetting.LedSupply, _original.Design[PowerSetting.LedSupply]), lever, values);
    }

    private PowerRemedy? First(PowerDesign design, PowerSetting lever, IEnumerable<double> values) =>
        values.Select(value => Checked(Change(design, lever, value), lever)).FirstOrDefault(remedy => remedy is not null);

    private PowerRemedy? Lower(PowerSetting lever, double least, double most) =>
        Highest(_inRange.Design, lever, least, most, _corner) is { } value
            ? Checked(Change(_inRange.Design, lever, value), lever)
            : null;

    private PowerRemedy? Checked(PowerDesign design, PowerSetting? lever)
    {
        var model = PowerModel.Of(design);
        if (!model.IsCool(_corner) || model.RangeBreaches().Any(breach => breach.IsError))
            return null;

        PowerSetting[] changed = [.. PowerSetting.All.Where(setting => design[setting] != _original.Design[setting])];
        IEnumerable<string> parts = changed
            .Where(setting => design[setting] is not null)
            .OrderBy(setting => setting != lever)
            .Select(setting => Describe(model, setting, setting == lever));
        return new(string.Join(" and ", parts), [.. changed.Select(AsText)], design);

        KeyValuePair<PowerSetting, string?> AsText(PowerSetting setting) =>
            new(setting, design[setting] is { } value ? setting.Format(value) : null);
    }

    private static string Describe(PowerModel model, PowerSetting setting, bool isLever)
    {
        double value = model.Design[setting]!.Value;
        if (setting == PowerSetting.Control0)
            return $"control word {setting.Format(value)} ({Percent(new ControlWord0((int)value).Brightness)})";
        if (setting == PowerSetting.Lit)
            return $"at most {Counted((int)value, "lit LED")}";
        if (setting == PowerSetting.Diodes)
            return $"{Counted((int)value, "diode")} in series with the LEDs";
        if (setting == PowerSetting.HostLevel)
            return $"signals shifted to {Volts(value)}";
        if (setting == PowerSetting.SeriesResistor)
        {
            string leds = model.Design.Groups > 1 ? "each group" : "the LEDs";
            return value == 0
                ? "no series resistor"
                : $"{Ohms(value)} ({((M5450Power)model).ResistorRating()}) in series with {leds}";
        }

        string article = setting == PowerSetting.LedSupply || setting == PowerSetting.Ambient ? "an" : "a";
        string bound = !isLever ? "" : setting == PowerSetting.BrightnessResistor ? "at least " : "at most ";
        return $"{article} {setting.Label} of {bound}{setting.Format(value)}";
    }
}
