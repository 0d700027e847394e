using Latchlight.Parts;
using Latchlight.Power;

namespace Latchlight.Drivers;

/// <summary>Picks the control word with which a frame stays within a budget.</summary>
internal sealed class BudgetKeeper
{
    // 2 × 80 mA must fit a budget of 160 mA, however the product rounds.
    private const double Slack = 1e-12;

    private readonly HcmsPower _model;
    private readonly Corner _corner;
    private readonly double _average, _peak;

    private BudgetKeeper(Panel panel, PowerBudget budget, DriverOptions options)
    {
        _model = new(new(panel) { Ambient = budget.Ambient, LedSupply = budget.LedSupply, LogicSupply = options.LogicSupply });
        _corner = budget.WorstCase ? Corner.Worst : Corner.Typical;
        _average = budget.AverageCurrent?.Amperes ?? double.PositiveInfinity;
        _peak = budget.PeakCurrent?.Amperes ?? double.PositiveInfinity;
        if (!Fits(HcmsPower.BrightestFirst[^1], lit: 1, busiest: 1))
        {
            double least = panel.Chips * _model.Draw(1, HcmsPower.BrightestFirst[^1], duty: 1, _corner).Peak;
            throw new ArgumentException(
                $"The budget cannot light one dot of {panel}. Allow an average current above zero, a peak of at least "
                + $"{Words.Amperes(least)}, and air that is cooler than {Words.Celsius(_model.Limits.Junction!.Value)}.");
        }
    }

    /// <summary>The keeper of a driver's budget, or null if it has none.</summary>
    /// <exception cref="ArgumentException">The budget is absurd, too small to light one dot, or not for an HCMS.</exception>
    public static BudgetKeeper? Of(Panel panel, DriverOptions options) =>
        options.Budget is not { } budget ? null
        : panel.Part.Family == Family.Hcms ? new(panel, budget, options)
        : throw new ArgumentException(
            $"Only an HCMS can be held to a budget. Check the {panel.Part} with a {nameof(PowerDesign)}.");

    /// <summary>
    /// The word that was asked for if these columns can afford it, or else the brightest below it that they can, with no higher
    /// peak current. Allocates nothing.
    /// </summary>
    public ControlWord0 Allow(ControlWord0 wanted, ReadOnlySpan<byte> columns)
    {
        (int lit, int busiest) = (0, 0);
        for (int first = 0; first < columns.Length; first += HcmsSheet.ColumnsPerChip)
        {
            int count = HcmsPower.Count(columns.Slice(first, HcmsSheet.ColumnsPerChip));
            (lit, busiest) = (lit + count, Math.Max(busiest, count));
        }

        if (wanted.Brightness == 0 || Fits(wanted, lit, busiest))
            return wanted;
        foreach (ControlWord0 word in HcmsPower.BrightestFirst)
        {
            bool isLower = word.Brightness < wanted.Brightness && word.PixelMilliamperes <= wanted.PixelMilliamperes;
            if (isLower && Fits(word, lit, busiest))
                return word;
        }

        return new(wanted.PeakCurrent, pwm: 0);
    }

    private bool Fits(ControlWord0 word, int lit, int busiest)
    {
        ChipDraw hottest = _model.Draw(busiest, word, duty: 1, _corner);
        return _model.Draw(lit, word, duty: 1, _corner).Average <= _average + Slack
            && hottest.Peak * _model.Design.Panel.Chips <= _peak + Slack
            && _model.Limits.Allow(_model.Ambient, hottest.Watts);
    }
}
