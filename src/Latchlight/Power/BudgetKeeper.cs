using Latchlight.Parts;
using UnitsNet;
using static Latchlight.Power.QuantityText;

namespace Latchlight.Power;

/// <summary>Picks the control word with which a frame stays within a budget.</summary>
internal sealed class BudgetKeeper
{
    // 2 × 80 mA must fit a budget of 160 mA, however the product rounds.
    private const double Tolerance = 1e-12;

    private readonly HcmsPower _model;
    private readonly Corner _corner;
    private readonly double _average, _peak;

    private BudgetKeeper(Panel panel, PowerBudget budget, ElectricPotential? logicSupply)
    {
        if (!PowerSetting.Control0.AppliesTo(panel.Part))
            throw new SettingException(Setting.Part, $"Only an HCMS can be held to a budget, not the {panel.Part}.");
        _model = new(new(panel) { Ambient = budget.Ambient, LedSupply = budget.LedSupply, LogicSupply = logicSupply });
        _corner = budget.WorstCase ? Corner.Worst : Corner.Typical;
        _average = budget.AverageCurrent?.Amperes ?? double.PositiveInfinity;
        _peak = budget.PeakCurrent?.Amperes ?? double.PositiveInfinity;
        byte[] oneDot = new byte[panel.Chips * HcmsSheet.ColumnsPerChip];
        oneDot[0] = 1;
        ControlWord0 dimmest = HcmsPower.BrightestFirst[^1];
        if (!Fits(dimmest, oneDot))
        {
            ChipDraw chip = _model.Draw(1, dimmest, duty: 1, _corner);
            throw new SettingException(Setting.None,
                $"The budget cannot light one dot of {panel}. Allow an average of at least "
                + $"{Amperes(panel.Chips * chip.Average)}, a peak of at least {Amperes(panel.Chips * chip.Peak)}, "
                + $"and air cooler than the ICs' limit of {Celsius(_model.Limits.MaxJunction!.Value)}.");
        }
    }

    /// <summary>The keeper of a driver's budget, or null if it has none.</summary>
    /// <exception cref="SettingException">The budget is absurd, too small to light one dot, or not for an HCMS.</exception>
    public static BudgetKeeper? Of(Panel panel, PowerBudget? budget, ElectricPotential? logicSupply) =>
        budget is null ? null : new(panel, budget, logicSupply);

    /// <summary>
    /// The wanted word if these columns stay within the budget with it. Otherwise the brightest dimmer word that does, with no
    /// higher peak current. Allocates nothing.
    /// </summary>
    public ControlWord0 Allow(ControlWord0 wanted, ReadOnlySpan<byte> columns)
    {
        if (wanted.Brightness == 0 || Fits(wanted, columns))
            return wanted;
        foreach (ControlWord0 word in HcmsPower.BrightestFirst)
        {
            bool isLower = word.Brightness < wanted.Brightness && word.PixelMilliamperes <= wanted.PixelMilliamperes;
            if (isLower && Fits(word, columns))
                return word;
        }

        return new(wanted.PeakCurrent, pwm: 0);
    }

    private bool Fits(ControlWord0 word, ReadOnlySpan<byte> columns)
    {
        ChipDraw total = default;
        for (int first = 0; first < columns.Length; first += HcmsSheet.ColumnsPerChip)
        {
            ChipDraw chip = _model.Draw(HcmsPower.Count(columns.Slice(first, HcmsSheet.ColumnsPerChip)), word, duty: 1, _corner);
            total += chip;
            if (total.Average > _average + Tolerance || total.Peak > _peak + Tolerance || !_model.Limits.Allow(chip.Watts))
                return false;
        }

        return true;
    }
}
