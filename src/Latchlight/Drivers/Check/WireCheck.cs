using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>The result of a <see cref="WireCheck"/>.</summary>
public sealed record WireReport
{
    internal WireReport(int? chips, IReadOnlyList<Finding> findings, IReadOnlyList<string> notes)
    {
        Chips = chips;
        Findings = findings;
        Notes = notes;
    }

    /// <summary>The ICs that answered on an HCMS's DOUT, or null if that was not tested.</summary>
    public int? Chips { get; }

    /// <summary>One finding for each fault.</summary>
    public IReadOnlyList<Finding> Findings { get; internal init; }

    /// <summary>What could not be tested, and why.</summary>
    public IReadOnlyList<string> Notes { get; init; }
}

/// <summary>
/// Tests the wires between a host and a display: first for shorts, and then by what an HCMS gives back on DOUT.
/// </summary>
public static class WireCheck
{
    /// <summary>
    /// Runs the tests. They touch only the given lines, and drive no line high until it is known not to be shorted. The lines are
    /// left as inputs with pull-ups, and an HCMS that was written is left asleep.
    /// </summary>
    /// <param name="transport">The host's lines. The caller disposes it.</param>
    /// <param name="panel">The display, which must have its supply on.</param>
    /// <param name="pins">The lines that it is meant to be wired to.</param>
    /// <param name="cancellation">Stops the tests.</param>
    /// <exception cref="ArgumentException">The wiring does not suit the display.</exception>
    /// <exception cref="IOException">The lines cannot be used.</exception>
    public static WireReport Run(PinTransport transport, Panel panel, PinMap pins, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(transport);
        Wiring wiring = new Wiring(panel, pins).RequireDrivable(hasSpi: false);
        transport.Reserve(pins);

        // The selects and strobes come first, so that the display ignores the other lines as they rise.
        Wire[] wires =
        [
            .. wiring.Lines.OrderByDescending(wire => wire.Pins[0].IdlesHigh)
                .Select(wire => new Wire(wire.Line, transport.NameOf(wire.Line), wire.Pins)),
        ];
        Release(transport, wires);
        var shorts = new ShortTest(transport, wires);
        if (Array.Find(wires, wire => wire.Kind == PinKind.DataOut) is not { } dataOut)
            return new(chips: null, [.. shorts.Findings], [Untested(wiring.Panel)]);

        try
        {
            return new EchoTest(new(transport, cancellation), wiring.Panel, wires, dataOut).Run(shorts);
        }
        finally
        {
            Release(transport, wires);
        }
    }

    private static void Release(PinTransport transport, Wire[] wires)
    {
        foreach (Wire wire in wires)
            transport.OpenInput(wire.Line, isPulledUp: true);
        transport.Flush();
    }

    private static string Untested(Panel panel) =>
        "Broken or swapped wires, a wire shorted to a supply, and the display's own supplies were not tested. "
        + (panel.FindPin("dout") is null
            ? $"The {panel.Part} has no output that could answer. A lamp test shows those faults."
            : "To test those too, wire the display's DOUT to a spare input, and add dout to the pins.");
}
