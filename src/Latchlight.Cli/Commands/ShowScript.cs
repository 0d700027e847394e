using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Cli.Commands;

/// <summary>What a call of <c>show</c> asks the display to do.</summary>
internal sealed record ShowScript(string? Text, Alignment Alignment, ScrollOptions? Scroll, double? Percent)
{
    public bool IsTest { get; init; }

    public bool ClearsAtEnd { get; init; }

    /// <summary>The exact control word 0 of an HCMS.</summary>
    public ControlWord0? Control0 { get; init; }

    /// <summary>Whether an HCMS is put to sleep. It keeps its dots.</summary>
    public bool Sleeps { get; init; }

    /// <summary>Whether this machine's PWM output dims the display, which it does only while the program runs.</summary>
    public bool UsesHostPwm { get; init; }

    /// <summary>How long a step of the test lasts, and on a bench, a line of input.</summary>
    public TimeSpan Interval { get; init; }

    /// <summary>Whether a simulation takes as long as a real display would.</summary>
    public bool KeepsRealTime { get; init; }

    public bool ReadsInput => Text == "-";

    /// <summary>Whether the run is one picture, which the display goes on showing.</summary>
    public bool IsStill => Scroll is null && !ReadsInput && !IsTest && !ClearsAtEnd;

    /// <summary>
    /// Tries the script on a bench, and throws whatever the display would refuse, before any pin or file is touched.
    /// </summary>
    public void Rehearse(WiredDisplay wired, DriverOptions options)
    {
        using var rehearsal = new RunningDisplay(wired.Panel, options, wired.BenchPins);
        bool hasBlankingInput = wired.Panel.Pins.Any(pin => pin.Kind == PinKind.Blank);
        if (Percent is { } percent && hasBlankingInput && wired.Hardware is not { HasDimmer: true })
            rehearsal.SetBrightness(percent / 100);
        if (ClearsAtEnd && hasBlankingInput && !rehearsal.Display.CanDim)
            throw new UsageException("Only its blanking input darkens a TIL311. Add blank to the pins, or leave out --clear.");
        rehearsal.Apply(SetControlWord);
        if (Text is null || ReadsInput)
            return;
        if (Scroll is null)
            rehearsal.Apply(display => display.Show(Text, Alignment));
        else
            _ = rehearsal.Play(display => display.ScrollSteps(Text, Scroll));
        if (wired.Hardware is null && !KeepsRealTime)
            RequireScrollToFitBench(wired.Panel, Text);
    }

    /// <summary>Whether a finding only describes what the call asked for.</summary>
    public bool AskedFor(Finding finding) => Sleeps && finding.Code == FindingCodes.Asleep;

    public void SetControlWord(DisplayDriver display)
    {
        if (Control0 is null && !Sleeps)
            return;
        if (display is not HcmsDisplay dots)
        {
            throw new UsageException(
                $"{(Sleeps ? "--sleep" : "--control0")} is for an HCMS, not the {display.Panel.Part}. Leave it out.");
        }

        ControlWord0 word = Control0 ?? dots.Control0;
        dots.SetControl0(new(word.PeakCurrent, word.Pwm, word.IsAwake && !Sleeps));
    }

    private void RequireScrollToFitBench(Panel panel, string text)
    {
        // Every pass but the last moves the whole text across the whole display. A point or a colon may take no position.
        int positions = text.Count(character => character is not ('.' or ',' or ':'));
        double passSeconds = (positions + panel.Characters) * Interval.TotalSeconds;
        if (Scroll is { Loops: { } loops } && (loops - 1) * passSeconds > PinTime.MaxValue.Seconds)
        {
            throw new UsageException($"--loops {loops} would take {loops * passSeconds / TimeSpan.SecondsPerDay:0} days, and a "
                + "simulation ends after 26. Use fewer loops, or a shorter --interval.");
        }
    }
}
