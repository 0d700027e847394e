using Latchlight.Drivers;
using Latchlight.Faces;
using UnitsNet;

namespace Latchlight.Simulation;

/// <summary>The rarer settings of a <see cref="Bench"/>.</summary>
public sealed record BenchOptions
{
    /// <summary>
    /// The line of each pin, to match a program's own wiring. By default every useful pin is wired, from line 0.
    /// </summary>
    public PinMap? Pins { get; init; }

    /// <summary>The virtual time that each write to a line takes. The default, 1 ns, is faster than any real pin.</summary>
    public PinTime WriteTime { get; init; } = PinTime.FromNanoseconds(1);

    /// <summary>
    /// Whether to keep every state in <see cref="Bench.States"/>. Turn it off for a bench that runs without end.
    /// </summary>
    public bool KeepStates { get; init; } = true;

    /// <summary>An HCMS's logic supply. From 4.5 V it is held to its faster timing column.</summary>
    public ElectricPotential? LogicSupply { get; init; }

    /// <summary>The font in which an HCMS's dots are read back as text.</summary>
    public DotFont? Font { get; init; }
}
