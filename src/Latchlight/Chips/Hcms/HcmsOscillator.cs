using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>
/// The display oscillator of a chain (appendix C): it counts cycles, and checks an external one against its range.
/// </summary>
internal sealed class HcmsOscillator(Part part, ControlChain control, CheckList checks)
{
    /// <summary>Enough cycles to measure a frequency that is sampled only a few times a cycle.</summary>
    private const int Window = 16;

    private readonly Tally _outOfRange = checks.Counter(FindingCodes.OscillatorRange, Severity.Warning, "osc");
    private long _windowStart;
    private long _windowEdges;

    /// <summary>The rising edges of OSC while it was an input.</summary>
    public long ExternalCycles { get; private set; }

    public long LastExternalEdge { get; private set; }

    /// <summary>The datasheet gives only a range, so this is its middle.</summary>
    public double InternalHertz =>
        part[Spec.InternalOscillator] is var range ? (range.Min + range.Max)!.Value / 2 * range.Scale : 0;

    /// <summary>Starts measuring afresh, after a change of source or prescaler.</summary>
    public void Restart() => _windowEdges = 0;

    public void ExternalEdge(long time, bool isNeeded)
    {
        (ExternalCycles, LastExternalEdge) = (ExternalCycles + 1, time);
        if (_windowEdges == Window && isNeeded)
            Check(time);
        if (_windowEdges % Window == 0)
            (_windowStart, _windowEdges) = (time, 0);
        _windowEdges++;
    }

    private void Check(long time)
    {
        bool? isPrescaled = control.IsPrescaled(0);
        Figure low = part[isPrescaled == true ? Spec.PrescaledOscillator : Spec.ExternalOscillator];
        Figure high = part[isPrescaled == false ? Spec.ExternalOscillator : Spec.PrescaledOscillator];
        double least = low.Min!.Value * low.Scale, most = high.Max!.Value * high.Scale;

        // A file's times are whole nanoseconds at best, which the period of 51.2 kHz is not.
        long span = time - _windowStart, blur = checks.SamplePeriod + (span / 10_000);
        bool isSlow = Window * 1e12 / Math.Max(1, span - blur) < least, isFast = Window * 1e12 / (span + blur + 1) > most;
        if ((isSlow || isFast) && _outOfRange.Add(time))
        {
            string advice = isSlow
                ? "The display flickers: raise the frequency" + (isPrescaled == true ? ", or clear the prescaler bit." : ".")
                : "The dots may be uneven: lower the frequency" + (isPrescaled == false ? ", or set the prescaler bit." : ".");
            _outOfRange.Message =
                $"The external oscillator ran at {Quantities.Format(Window * 1e12 / Math.Max(1, span), "Hz")}; its "
                    + $"range is {Quantities.Format(least, "Hz")} to {Quantities.Format(most, "Hz")}. {advice}";
        }
    }
}
