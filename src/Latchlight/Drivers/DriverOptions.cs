using System.Device.Pwm;
using System.Device.Spi;
using Latchlight.Faces;
using Latchlight.Power;
using UnitsNet;

namespace Latchlight.Drivers;

/// <summary>The rarer settings of a driver. Those that mean nothing for a family are ignored by it.</summary>
public sealed record DriverOptions
{
    /// <summary>Whether disposing the driver darkens the display. Otherwise the picture stays.</summary>
    public bool ClearOnDispose { get; init; }

    /// <summary>A PWM output to dim with: on BLANK, or on an M5450's brightness pin. The driver disposes it.</summary>
    public PwmChannel? Dimmer { get; init; }

    /// <summary>A line of the transport to dim with, in place of a <see cref="Dimmer"/>. It must have PWM.</summary>
    public int? DimmerLine { get; init; }

    /// <summary>The clock to wait on. By default the real one, or a bench's own for its pins.</summary>
    public DriverClock? Clock { get; init; }

    /// <summary>A monitor that is told of every edge that the driver sends.</summary>
    public WireMonitor? Monitor { get; init; }

    /// <summary>An HCMS's font.</summary>
    public DotFont? Font { get; init; }

    /// <summary>An HCMS's logic supply. From 4.5 V it may be clocked at 5 MHz rather than 4.</summary>
    public ElectricPotential? LogicSupply { get; init; }

    /// <summary>What an HCMS may draw. No other family can be held to a budget, so their drivers refuse one.</summary>
    public PowerBudget? Budget { get; init; }

    /// <summary>
    /// A slower device on the same chip select, for the control writes of an HCMS chain that is too long for the main device's
    /// frequency. The driver disposes it. An FT232H allows one device on a chip select, so there, slow the main device instead.
    /// </summary>
    public SpiDevice? ControlSpi { get; init; }

    /// <summary>
    /// The most bytes in one SPI transfer. The default is 4096, or for a <see cref="Connection"/>, whatever the kernel allows.
    /// </summary>
    public int SpiBufferBytes
    {
        get => GivenSpiBufferBytes ?? Machine.DefaultSpiBufferBytes;
        init => GivenSpiBufferBytes = value;
    }

    internal int? GivenSpiBufferBytes { get; private init; }
}
