using System.Device.Gpio;
using System.Device.Pwm;
using System.Device.Spi;
using Latchlight.Parts;
using UnitsNet;

namespace Latchlight.Drivers;

/// <summary>How a display is wired to this machine, a Raspberry Pi or another Linux board.</summary>
public sealed record Connection
{
    /// <summary>Far from flicker, and slow enough for the brightness pin's capacitor to follow.</summary>
    private const int PwmHertz = 1000;

    /// <summary>The GPIO lines. With SPI, only those that the bus does not drive.</summary>
    public PinMap Pins { get; init; } = PinMap.None;

    /// <summary>The SPI device on data and clock.</summary>
    public SpiAddress? Spi { get; init; }

    /// <summary>The SPI clock, for long wires or a slow level shifter. By default, the fastest that the part allows.</summary>
    public Frequency? SpiFrequency { get; init; }

    /// <summary>The PWM output on BLANK, or on an M5450's brightness pin. It stops when the driver is disposed.</summary>
    public PwmAddress? Pwm { get; init; }

    /// <summary>The GPIO chip, by number, name or label. By default a Pi's header, and elsewhere the largest chip.</summary>
    public string? GpioChip { get; init; }

    /// <summary>How the GPIO lines are reached.</summary>
    public GpioAccess GpioAccess { get; init; }

    /// <summary>What drives each wired role of a display, such as <c>GPIO25</c> or <c>SPI0.MOSI</c>.</summary>
    /// <exception cref="ArgumentException">The wiring does not suit the display.</exception>
    public IReadOnlyDictionary<string, string> Sources(Panel panel)
    {
        int?[] lines = Wiring.Lines(panel, Pins, hasSpi: Spi is not null);
        int? select = Wiring.SpiSelect(panel, role => lines[role] is not null);
        var sources = new OrderedDictionary<string, string>();
        for (int role = 0; role < lines.Length; role++)
        {
            if (lines[role] is { } line)
                sources[panel.Roles[role]] = $"GPIO{line}";
            else if (Spi is var (bus, chipSelect) && (role < 2 || role == select))
                sources[panel.Roles[role]] = $"SPI{bus}.{role switch { 0 => "MOSI", 1 => "SCLK", _ => $"CS{chipSelect}" }}";
        }

        return sources;
    }

    /// <summary>Checks the wiring and the machine, and only then opens the pins.</summary>
    /// <exception cref="ArgumentException">The wiring does not suit the display.</exception>
    /// <exception cref="IOException">
    /// The machine is not ready. The message has the cause and the command that fixes it.
    /// </exception>
    public DisplayDriver Open(Panel panel, DriverOptions? options = null) => Open(new Machine(), panel, options);

    internal DisplayDriver Open(Machine machine, Panel panel, DriverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(panel);
        options ??= new();
        int?[] lines = Wiring.Lines(panel, Pins, hasSpi: Spi is not null);
        var opened = new Stack<IDisposable?>();
        T Keep<T>(T device)
            where T : IDisposable?
        {
            opened.Push(device);
            return device;
        }

        try
        {
            SpiDevice? spi = null;
            if (Spi is var (bus, chipSelect))
            {
                (int dots, int control) = SpiHertz(panel, options);
                spi = Keep(machine.OpenSpi(bus, chipSelect, dots));
                options = options with
                {
                    SpiBufferBytes = Math.Min(options.SpiBufferBytes, machine.SpiBufferBytes),
                    ControlSpi = options.ControlSpi ?? (control < dots ? Keep(machine.OpenSpi(bus, chipSelect, control)) : null),
                };
                Wiring.Check(panel, Pins, spi, options);
            }

            GpioController? gpio = Keep(new GpioChooser(machine, GpioChip, GpioAccess).Open(panel, lines));
            if (Pwm is var (chip, channel))
            {
                // Full brightness until told otherwise: the brightness pin high, or BLANK low.
                PwmChannel dimmer = Keep(machine.OpenPwm(chip, channel, PwmHertz, panel.Part.Family == Family.M5450 ? 1 : 0));
                dimmer.Start();
                options = options with { Dimmer = dimmer };
            }

            return spi is null ? DisplayDriver.Create(panel, Pins, gpio, shouldDispose: true, options)
                : panel.Part.Family == Family.Hcms ? new HcmsDisplay(panel, spi, Pins, gpio, shouldDispose: true, options)
                : new M5450Display(panel, spi, Pins, gpio, shouldDispose: true, options);
        }
        catch
        {
            foreach (IDisposable? device in opened)
                device?.Dispose();
            throw;
        }
    }

    /// <summary>The clock of dot writes and frames, and that of control writes, which may have to cross a whole chain.</summary>
    private (int Dots, int Control) SpiHertz(Panel panel, DriverOptions options)
    {
        bool isHcms = panel.Part.Family == Family.Hcms;
        int most = (isHcms ? HcmsLink.Timing(options, passedThrough: 0) : Wiring.M5450Clock).MaxSpiHertz;
        double hertz = SpiFrequency?.Hertz ?? most;
        if (!(hertz >= 1 && hertz <= most))
        {
            throw new ArgumentException(
                $"SPI at {Quantities.Format(hertz, "Hz")} does not suit the {panel.Part}. "
                + $"Use at most {Quantities.Format(most, "Hz")}.");
        }

        return ((int)hertz, isHcms ? HcmsLink.Timing(options, panel.Chips - 1).MaxSpiHertz : most);
    }
}
