using UnitsNet;
using static Latchlight.Power.QuantityText;

namespace Latchlight.Power;

/// <summary>A regulated supply to buy for a design.</summary>
public sealed record PowerSupply
{
    /// <summary>Supplies run hot and sag near their rating, so the rating is at least this fraction above the need.</summary>
    internal const double Margin = 0.25;

    private static readonly double[] UsualAmperes = [0.1, 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

    private PowerSupply(double volts, double neededAmperes, string load)
    {
        double rating = RatingFor(neededAmperes);
        Voltage = ElectricPotential.FromVolts(volts);
        Need = ElectricCurrent.FromAmperes(neededAmperes);
        Rating = ElectricCurrent.FromAmperes(rating);
        Text = FormattableString.Invariant($"{Volts(volts)}, {rating} A or more, for {load}: ")
            + $"{Amperes(neededAmperes)} at the worst-case peak, plus a margin of at least {Percent(Margin)}";
    }

    /// <summary>Its voltage.</summary>
    public ElectricPotential Voltage { get; }

    /// <summary>The peak current that a worst-case display takes from it.</summary>
    public ElectricCurrent Need { get; }

    /// <summary>The smallest usual rating that is at least 25 % above <see cref="Need"/>.</summary>
    public ElectricCurrent Rating { get; }

    /// <summary>The voltage, the rating, what the supply feeds, and the margin, in words.</summary>
    public string Text { get; }

    internal static double RatingFor(double neededAmperes)
    {
        double withMargin = neededAmperes * (1 + Margin);
        return UsualAmperes.FirstOrDefault(usual => usual >= withMargin, 5 * Math.Ceiling(withMargin / 5));
    }

    /// <summary>One supply for both the LEDs and the logic if their voltages agree, and otherwise one for each.</summary>
    internal static PowerSupply[] For(PowerModel model)
    {
        PowerFigures worst = model.Figures(Corner.Worst);
        double ledAmperes = worst.PeakCurrent.Amperes, logicAmperes = worst.LogicCurrent.Amperes;
        string leds = model.Design is { Face: null, Lit: null } ? "the LEDs" : "the LEDs that are lit here";
        return model.LedSupply == model.LogicSupply
            ? [new(model.LedSupply, ledAmperes + logicAmperes, $"the logic and {leds}")]
            : [new(model.LedSupply, ledAmperes, leds), new(model.LogicSupply, logicAmperes, "the logic")];
    }
}
