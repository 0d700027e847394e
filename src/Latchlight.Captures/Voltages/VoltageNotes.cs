using System.Globalization;

namespace Latchlight.Captures.Voltages;

/// <summary>Says how a channel's voltages were read as logic levels.</summary>
internal static class VoltageNotes
{
    public static IEnumerable<string> Of(
        string channel, VoltageTrace trace, bool isThresholdGiven, CancellationToken cancellation)
    {
        string name = $"Channel {Printable.Quote(channel)}";
        string threshold = $"{(isThresholdGiven ? "the given" : "a")} threshold of {Volts(trace.ThresholdVolts)}";
        Levels levels = trace.Levels;
        if (levels.IsIdle && isThresholdGiven && trace.FindEdges().MoveNext(cancellation))
        {
            yield return $"{name} crosses {threshold}, but has no two clear levels. "
                + $"Only its usual voltage, {Volts(levels.LowVolts)}, is checked against the part's limits.";
        }
        else if (levels.IsIdle)
        {
            yield return $"{name} rests at {Volts(levels.LowVolts)}, which is {(trace.HighVolts is null ? "low" : "high")} "
                + $"for {threshold}.";
        }
        else
        {
            bool isBetween = trace.ThresholdVolts > levels.LowVolts && trace.ThresholdVolts < levels.HighVolts;
            yield return $"{name} swings from {Volts(levels.LowVolts)} to {Volts(levels.HighVolts)}, "
                + $"and is read with {threshold}."
                + (isBetween ? "" : " That is not between its levels, so its edges are missed.")
                + (levels.IsTenthOfLogic ? " That is a tenth of a logic swing: is a 10× probe set to 1×?" : "");
        }

        if (Pulses.AreMostUnread(trace, cancellation))
        {
            yield return $"{name} has pulses that only just cross the threshold, and are not read as edges. "
                + "To read them, give a threshold halfway between their own two levels.";
        }

        if (trace.Settling.IsUndersampled(cancellation))
        {
            yield return $"{name} has too few samples in a pulse to show where it settles, so its levels may include overshoot. "
                + "To have its levels and edges fully checked, record it at a higher sample rate.";
        }

        if (trace.IsAboveScreen || trace.IsBelowScreen)
            yield return $"{name} goes off the screen, so its true levels are not known. Record it with a wider range.";
    }

    /// <summary>A voltage to a hundredth, which is as fine as an oscilloscope measures logic. Adding 0 turns -0 into 0.</summary>
    public static string Volts(double volts) => string.Create(CultureInfo.InvariantCulture, $"{Math.Round(volts, 2) + 0:0.##} V");
}
