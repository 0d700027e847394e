using System.Numerics;
using Latchlight.Faces;
using Latchlight.Parts;
using static Latchlight.Power.Words;

namespace Latchlight.Power;

/// <summary>The HCMS's equations 1 to 4 (table 3), and its appendices on supplies, oscillator and brightness.</summary>
internal sealed class HcmsPower : PowerModel
{
    /// <summary>The words that give any light.</summary>
    public static readonly ControlWord0[] BrightestFirst =
    [
        .. Enumerable.Range(0, 0x80)
            .Select(value => new ControlWord0(value))
            .Where(word => word.Brightness > 0)
            .OrderByDescending(word => word.Brightness),
    ];

    public static readonly ControlWord0 Brightest = BrightestFirst[0];

    private readonly ControlWord0? _word;
    private readonly double? _pixel, _duty;
    private readonly double _spread, _greatestPixel;
    private readonly Standing _typical, _worst;

    public HcmsPower(PowerDesign design)
        : base(
            design,
            SharedOr(design, PowerSetting.LogicSupply, Spec.LedSupply, UsualSupply(design.Panel.Part)),
            SharedOr(design, PowerSetting.LedSupply, Spec.LogicSupply, UsualSupply(design.Panel.Part)))
    {
        RequireOneOf(PowerSetting.Control0, PowerSetting.Brightness);
        RequireWith(PowerSetting.Prescaler, PowerSetting.Oscillator);
        _word = design[PowerSetting.Brightness] is { } percent ? ControlWord0.Nearest(percent / 100)
            : design.Face is not null && !design.HasOnlyText ? design.Control0
            : new((int)Take(PowerSetting.Control0, Brightest.Value, "full brightness"));
        (_pixel, _duty) = (design[PowerSetting.LedCurrent], 1 - (design[PowerSetting.Blanked] / 100));
        if (_word is not null)
            Take(PowerSetting.LedCurrent, LedCurrent, "the control word's typical peak current, table 2");

        double greatest = Max(Spec.LedCurrentOverTemperature);
        _greatestPixel = design[PowerSetting.Spread] is null ? greatest : double.PositiveInfinity;
        _spread = TakeSpread(greatest / PixelOf(Brightest), $"full scale can be {Amperes(greatest)}");

        // The package rating is worked out with the maximum at 25 °C, so the typical figures keep to that.
        double logic = Take(
            PowerSetting.LogicCurrent, Max(Spec.LogicCurrent),
            $"the most at 25 °C; typically {Amperes(Typical(Spec.LogicCurrent))}");
        double? given = design[PowerSetting.LogicCurrent];
        _typical = new(logic, Typical(Spec.LedBlankCurrent), Typical(Spec.LogicSleepCurrent), Typical(Spec.LedSleepCurrent));
        _worst = new(
            given ?? Max(Spec.LogicCurrentOverTemperature), Max(Spec.LedBlankCurrent), Max(Spec.LogicSleepCurrent),
            Max(Spec.LedSleepCurrent));
    }

    public override int LedsPerChip => HcmsSheet.LedsPerChip;

    public override double LedCurrent => _pixel ?? PixelOf(Word);

    /// <summary>The control word of the design, or of the brightest IC of its face.</summary>
    public ControlWord0 Word => _word ?? ((DotMatrixFace)Design.Face!).Chips.MaxBy(chip => chip.Brightness).Control0 ?? Brightest;

    /// <summary>The dots that these columns light.</summary>
    public static int Count(ReadOnlySpan<byte> columns)
    {
        int lit = 0;
        foreach (byte column in columns)
            lit += BitOperations.PopCount(column & ((1u << Glyph.Height) - 1));
        return lit;
    }

    public static double PixelOf(ControlWord0 word) => word.PixelMilliamperes / 1000;

    public override int LitIn(Face face, int chip)
    {
        var dots = (DotMatrixFace)face;
        return Math.Min(LedsPerChip, CountOf(dots.LitColumns, chip) + CountOf(dots.UnknownColumns, chip));
    }

    public override ChipDraw Draw(Face face, int chip, Corner corner)
    {
        var dots = (DotMatrixFace)face;
        ChipLight light = dots.Chips[chip];
        ControlWord0? word = _word ?? light.Control0;
        return Draw(LitIn(face, chip), word ?? Brightest, _duty ?? light.Duty, corner) with
        {
            Guess = CountOf(dots.UnknownColumns, chip) > 0 ? Guess.Leds : word is null ? Guess.ControlWord : Guess.None,
        };
    }

    public override ChipDraw Draw(int lit, Corner corner) => Draw(lit, Word, _duty ?? 1, corner);

    public ChipDraw Draw(int lit, ControlWord0 word, double duty, Corner corner)
    {
        Standing standing = corner == Corner.Typical ? _typical : _worst;
        if (!word.IsAwake)
            return Drawing(standing.LedAsleep, standing.LedAsleep, standing.LogicAsleep);

        double pixel = _pixel ?? PixelOf(word);
        if (corner == Corner.Worst)
            pixel = Math.Max(pixel, Math.Min(pixel * _spread, _greatestPixel));
        double shining = lit * pixel * word.OnCycles / HcmsSheet.CyclesPerRefresh; // Equation 4.
        double average = (duty * shining) + ((1 - duty) * standing.LedBlanked);
        double peak = duty > 0 && word.Pwm > 0 ? HcmsSheet.ColumnsPerChip * pixel : 0; // Equation 3.
        return Drawing(average, Math.Max(peak, average), standing.Logic);
    }

    public override IEnumerable<PowerDetail> Details()
    {
        ControlWord0 word = Word;
        string fields = $"{Amperes(PixelOf(word))} for {word.OnCycles} cycles in {HcmsSheet.CyclesPerRefresh}";
        yield return new("control0", "Control word 0", word.Value, $"{word}: {(word.IsAwake ? fields : "asleep")}");
        double brightness = word.Brightness * (_duty ?? 1);
        yield return new("brightness", "Brightness", brightness, $"{Percent(brightness)} of full scale");

        Curve? light = HcmsSheet.IntensityByTemperature(Part);
        double? relative = light?.Covers(Ambient) == true ? light.At(Ambient) : null;
        yield return new("relative_intensity", "Light at this temperature", relative, relative is { } ratio
            ? $"{Percent(ratio)} of that at 20 °C (figure 11)"
            : "unknown: figure 11 has no curve for this part and temperature");

        if (Design[PowerSetting.Oscillator] is { } hertz)
        {
            double refresh = hertz / (Design.Prescaler ?? 1) / HcmsSheet.CyclesPerRefresh;
            yield return new("refresh_hz", "Refresh rate", refresh, Hertz(refresh));
        }
        else
        {
            double slowest = Min(Spec.InternalOscillator) / HcmsSheet.CyclesPerRefresh;
            double fastest = Max(Spec.InternalOscillator) / HcmsSheet.CyclesPerRefresh;
            yield return new("refresh_min_hz", "Slowest refresh", slowest, $"{Hertz(slowest)} on the internal oscillator");
            yield return new("refresh_max_hz", "Fastest refresh", fastest, $"{Hertz(fastest)} on the internal oscillator");
        }

        int chips = Design.Panel.Chips;
        double blanked = chips * _typical.LedBlanked, asleep = chips * (_typical.LedAsleep + _typical.LogicAsleep);
        double mostAsleep = chips * (_worst.LedAsleep + _worst.LogicAsleep);
        yield return new(
            "blanked_a", "Blanked", blanked,
            $"{Amperes(blanked)} from the LED supply, at most {Amperes(chips * _worst.LedBlanked)}");
        yield return new("asleep_a", "Asleep", asleep, $"{Amperes(asleep)} from both supplies, at most {Amperes(mostAsleep)}");
    }

    protected override Breach? LogicSupplyBreach()
    {
        Breach? breach = base.LogicSupplyBreach();
        return breach is not null && LogicSupply >= HcmsSheet.LowestWorkingLogicSupply && LogicSupply < Min(Spec.LogicSupply)
            ? breach with { Severity = Severity.Warning, Message = $"{breach.Message} It still works here, with no margin." }
            : breach;
    }

    protected override IEnumerable<Breach?> OwnBreaches()
    {
        yield return SupplyBreach(PowerSetting.LedSupply, LedSupply, Spec.LedSupply, Spec.LedSupplyAbsolute);
        yield return Outside(PowerSetting.LedCurrent, LedCurrent, 0, Max(Spec.LedCurrentOverTemperature), Breach.OutputPins);

        Spec range = Design.Prescaler == HcmsSheet.Prescaler ? Spec.PrescaledOscillator : Spec.ExternalOscillator;
        if (Design[PowerSetting.Oscillator] is { } hertz
            && Outside(PowerSetting.Oscillator, hertz, Min(range), Max(range), "osc") is { } off)
        {
            string effect = hertz < Min(range) ? "Slower, it flickers" : "Faster, its dots differ in brightness";
            yield return new(FindingCodes.OscillatorRange, Severity.Warning, $"{off.Message} {effect}.") { Pin = off.Pin };
        }
    }

    private static double UsualSupply(Part part) => part.Series == Series.Hcms29 ? 5 : 3.3;

    private static int CountOf(ReadOnlySpan<byte> columns, int chip) =>
        columns.IsEmpty ? 0 : Count(columns.Slice(chip * HcmsSheet.ColumnsPerChip, HcmsSheet.ColumnsPerChip));

    /// <summary>Equation 2.</summary>
    private ChipDraw Drawing(double average, double peak, double logic) =>
        new((average * LedSupply) + (logic * LogicSupply), average, peak, logic);

    /// <summary>The currents of one IC that do not depend on its dots.</summary>
    private readonly record struct Standing(double Logic, double LedBlanked, double LogicAsleep, double LedAsleep);
}
