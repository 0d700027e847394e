namespace Latchlight.Power;

/// <summary>
/// What lies between the LED supply and an M5450's outputs. It covers the datasheet's three circuits ("Power dissipation of the
/// IC"): resistors, diodes, and a regulated supply, which has neither.
/// </summary>
/// <param name="Headroom">The supply less the drops of the diodes and the LED: what the resistor and the output share.</param>
/// <param name="Ohms">The resistor of each group.</param>
/// <param name="Groups">The groups. Lit outputs are spread evenly among them, which heats the chip the most.</param>
internal readonly record struct SupplyCircuit(double Headroom, double Ohms, int Groups)
{
    /// <summary>The lit outputs of the fullest group.</summary>
    public int Fullest(int lit) => (lit + Groups - 1) / Groups;

    /// <summary>The drop across the resistor of the fullest group.</summary>
    public double ResistorDrop(int lit, double current) => Ohms * Fullest(lit) * current;

    /// <summary>What the outputs dissipate and draw with exactly this many lit.</summary>
    public (double Watts, double Amperes) Load(int lit, double current)
    {
        int larger = lit % Groups;
        (double fewWatts, double fewAmperes) = GroupLoad(lit / Groups, current);
        (double moreWatts, double moreAmperes) = GroupLoad((lit / Groups) + 1, current);
        return (((Groups - larger) * fewWatts) + (larger * moreWatts), ((Groups - larger) * fewAmperes) + (larger * moreAmperes));
    }

    /// <summary>
    /// The count, up to this one, that heats the chip most. It is near the datasheet's "half" only for a large drop.
    /// </summary>
    public int HottestCount(int lit, double current)
    {
        int hottest = lit;
        for (int count = lit - 1; count > 0 && Ohms > 0; count--)
        {
            if (Load(count, current).Watts > Load(hottest, current).Watts)
                hottest = count;
        }

        return hottest;
    }

    private (double Watts, double Amperes) GroupLoad(int lit, double current)
    {
        if (Headroom <= 0)
            return (0, 0);

        // Once the resistor takes all the headroom, it sets the current and the outputs no longer do.
        double amperes = Math.Min(lit * current, Headroom / Ohms);
        return ((Headroom - (Ohms * amperes)) * amperes, amperes);
    }
}
