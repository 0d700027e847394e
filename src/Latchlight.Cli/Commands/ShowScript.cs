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

    /// <summary>Whether a PWM output dims the display, which it does only while the program runs.</summary>
    public bool HasDimmer { get; init; }

    /// <summary>How long a step of the test lasts, and on a bench, a line of input.</summary>
    public TimeSpan Interval { get; init; }

    public bool ReadsInput => Text == "-";

    /// <summary>Whether the run is one picture, which the display goes on showing.</summary>
    public bool IsStill => Scroll is null && !ReadsInput && !IsTest && !ClearsAtEnd;

    /// <summary>Throws whatever the real display would refuse, while its pins are still untouched.</summary>
    public void Rehearse(Panel panel, PinMap pins, DriverOptions options)
    {
        // Only a TIL311's wiring decides what it can show.
        var bench = new Bench(panel, new() { Pins = panel.Part.Family == Family.Til311 ? pins : null });
        using DisplayDriver display = bench.CreateDriver(options);
        if (Percent is { } percent && !HasDimmer && panel.Part.Family != Family.M5450)
            display.SetBrightness(percent / 100);
        if (ClearsAtEnd && !display.CanDim && panel.Part.Family == Family.Til311)
            throw new ArgumentException("Only its blanking input darkens a TIL311. Add blank to the pins, or leave out --clear.");
        if (Text is not null && !ReadsInput)
            Put(display, Text, new CancellationToken(canceled: true));
    }

    public void Put(DisplayDriver display, string text, CancellationToken interrupted)
    {
        if (Scroll is null)
            display.Show(text, Alignment);
        else
            display.Scroll(text, Scroll, interrupted);
    }
}
