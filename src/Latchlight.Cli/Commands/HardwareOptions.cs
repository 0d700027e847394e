using System.CommandLine;
using System.Globalization;
using Latchlight.Drivers;
using Latchlight.Parts;
using UnitsNet;

namespace Latchlight.Cli.Commands;

/// <summary>The options that say how a real display is wired.</summary>
internal sealed class HardwareOptions(ToolCommand command)
{
    private readonly Option<string> _gpio = command.Text("--gpio", "ROLE=LINE,...", "Drive a real display on these GPIO lines.");
    private readonly Option<string> _spi = command.Text("--spi", "BUS.CS", "Drive a real display's data and clock by SPI.");
    private readonly Option<string> _pwm = command.Text("--pwm", "CHIP.CHANNEL", "Dim with this PWM output.");
    private readonly Option<string> _chip = command.Text("--gpio-chip", "CHIP", "The GPIO chip's number or label.");

    private readonly Option<string> _access = command.Text(
        "--gpio-driver", "auto|registers|libgpiod1|libgpiod2", "How the GPIO lines are reached.");

    private readonly QuantityOption _spiClock = command.Quantity(
        "--spi-clock", "FREQUENCY", "An SPI clock slower than the part's limit.", "Hz", 1e3, 1e9);

    /// <summary>Opens the real display, or returns null if the call names none.</summary>
    public DisplayDriver? Open(ParseResult call, Panel panel, DriverOptions options) => Connection(call)?.Open(panel, options);

    /// <summary>The wiring of the real display, or null if the call names none.</summary>
    public Connection? Connection(ParseResult call)
    {
        var connection = new Connection
        {
            Pins = call.GetValue(_gpio) is { } pins ? PinMap.Parse(pins) : PinMap.None,
            Spi = Pair(call, _spi, devicePrefix: "spidev") is var (bus, select) ? new(bus, select) : null,
            SpiFrequency = _spiClock.Get(call) is { } hertz ? Frequency.FromHertz(hertz) : null,
            Pwm = Pair(call, _pwm, devicePrefix: "pwmchip") is var (chip, channel) ? new(chip, channel) : null,
            GpioChip = call.GetValue(_chip),
            GpioAccess = call.Choice(
                _access, ("auto", GpioAccess.Automatic), ("registers", GpioAccess.Registers),
                ("libgpiod1", GpioAccess.LibGpiod1), ("libgpiod2", GpioAccess.LibGpiod2)),
        };
        if (connection is { Spi: null, SpiFrequency: not null })
            throw new ArgumentException("--spi-clock needs an SPI device. Add --spi.");
        if (call.GetValue(_gpio) is not null || connection.Spi is not null)
            return connection;
        return Array.Find([_pwm, _chip, _access], option => call.GetValue(option) is not null) is { } stray
            ? throw new ArgumentException($"{stray.Name} needs a real display. Add --gpio or --spi.")
            : null;
    }

    private static (int, int)? Pair(ParseResult call, Option<string> option, string devicePrefix) =>
        call.GetValue(option) is not { } text ? null
        : text.Split(devicePrefix)[^1].Split('.', StringSplitOptions.TrimEntries) is [var first, var second]
            && ushort.TryParse(first, CultureInfo.InvariantCulture, out ushort one)
            && ushort.TryParse(second, CultureInfo.InvariantCulture, out ushort other) ? (one, other)
        : throw new ArgumentException(
            $"{option.Name} {Printable.Quote(text)} is not {option.HelpName}. Write it as in {option.Name} 0.0.");
}
