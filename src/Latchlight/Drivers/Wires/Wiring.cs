using System.Device.Spi;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>Checks that lines and an SPI device together can drive a display.</summary>
internal static class Wiring
{
    public static ClockTiming M5450Clock =>
        new(M5450Timing.ClockHigh, M5450Timing.ClockLow, M5450Timing.ClockPeriod, M5450Timing.DataSetup);

    /// <summary>The line of each role that the driver is to open.</summary>
    /// <exception cref="ArgumentException">They cannot.</exception>
    public static int?[] Check(Panel panel, PinMap pins, SpiDevice? spi, DriverOptions options)
    {
        int?[] lines = Lines(panel, pins, hasSpi: spi is not null);
        _ = BudgetKeeper.Of(panel, options); // Refused now, an impossible budget leaves no pin open.
        if (spi is null)
            return lines;
        if (panel.Part.Family != Family.Hcms)
        {
            SpiBus.Check(spi, M5450Clock, panel.Part.Name, options.SpiBufferBytes);
            return lines;
        }

        HcmsLink.Check(panel, spi, options);
        if (lines[HcmsPin.ChipEnable] is not null)
            return lines;
        if (spi.ConnectionSettings.ChipSelectLine < 0)
            throw new ArgumentException("Nothing drives CE. Set the SPI device's ChipSelectLine, or add ce to the pins.");
        if (panel.Chips > options.SpiBufferBytes)
        {
            throw new ArgumentException(
                $"A control write of {panel.Chips} bytes must be one transfer, and SPI takes {options.SpiBufferBytes}. "
                + "Raise spidev.bufsiz, or add ce to the pins.");
        }

        return lines;
    }

    /// <summary>The role that SPI's chip select drives: CE or a single ENABLE, where that has no line of its own.</summary>
    public static int? SpiSelect(Panel panel, Func<int, bool> hasLine)
    {
        int? role = panel.Part.Family == Family.Hcms ? HcmsPin.ChipEnable
            : panel.Count == 1 && panel.Part.HasEnable ? M5450Pin.FirstEnable : null;
        return role is null || hasLine(role.Value) ? null : role;
    }

    /// <summary>The part of <see cref="Check"/> that needs no device.</summary>
    public static int?[] Lines(Panel panel, PinMap pins, bool hasSpi)
    {
        if (hasSpi && panel.Part.Family == Family.Til311)
            throw new ArgumentException("A TIL311 has no serial bus. Wire it to GPIO lines alone (--gpio).");
        int?[] lines = pins.Resolve(panel);
        bool isHcms = panel.Part.Family == Family.Hcms;
        if (isHcms && (lines[HcmsPin.Oscillator] ?? lines[HcmsPin.DataOut]) is not null)
            throw new ArgumentException("The display drives dout, and osc unless SEL is low. Leave them out of the pins.");

        // Data and clock are the first two roles of both serial families.
        if (hasSpi && (lines[0] ?? lines[1]) is not null)
            throw new ArgumentException($"SPI drives {panel.Roles[0]} and {panel.Roles[1]}. Leave them out of the pins.");
        PinRoles.Require(
            panel, role => lines[role] is not null || (hasSpi && (role < 2 || (isHcms && role == HcmsPin.ChipEnable))));
        return lines;
    }
}
