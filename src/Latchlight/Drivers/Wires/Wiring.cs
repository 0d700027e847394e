using System.Device.Spi;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>Checks that lines and an SPI device together can drive a display.</summary>
internal static class Wiring
{
    public static ClockTiming M5450Clock => new(M5450Timing.ClockHigh, M5450Timing.ClockLow, M5450Timing.ClockPeriod, M5450Timing.DataSetup);

    /// <summary>The line of each role that the driver is to open.</summary>
    /// <exception cref="ArgumentException">They cannot.</exception>
    public static int?[] Check(Panel panel, PinMap pins, SpiDevice? spi, DriverOptions options)
    {
        int?[] lines = pins.Resolve(panel);
        bool isHcms = panel.Part.Family == Family.Hcms;
        if (isHcms && (lines[HcmsPin.Oscillator] ?? lines[HcmsPin.DataOut]) is not null)
            throw new ArgumentException("The display drives dout, and osc unless SEL is low. Leave them out of the pins.");
        if (spi is null)
        {
            PinRoles.Require(panel, role => lines[role] is not null);
            return lines;
        }

        // Data and clock are the first two roles of both serial families.
        if ((lines[0] ?? lines[1]) is not null)
            throw new ArgumentException($"SPI drives {panel.Roles[0]} and {panel.Roles[1]}. Leave them out of the pins.");
        PinRoles.Require(panel, role => role < 2 || lines[role] is not null || (isHcms && role == HcmsPin.ChipEnable));
        if (isHcms)
            HcmsLink.Check(panel, spi, options);
        else
            SpiBus.Check(spi, M5450Clock, panel.Part.Name, options.SpiBufferBytes);
        if (isHcms && lines[HcmsPin.ChipEnable] is null && panel.Chips > options.SpiBufferBytes)
            throw new ArgumentException($"A control write of {panel.Chips} bytes must be one transfer. Raise the SPI buffer's size.");
        return lines;
    }
}
