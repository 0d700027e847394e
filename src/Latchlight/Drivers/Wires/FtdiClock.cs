using System.Device.Spi;

namespace Latchlight.Drivers;

/// <summary>
/// The SPI clock of an FT232H. Iot.Device.Bindings rounds its divider down, so it can run faster than was asked.
/// </summary>
internal static class FtdiClock
{
    private const double BaseHertz = 30e6;

    /// <summary>Goes by the type's name, since this package does not depend on Iot.Device.Bindings.</summary>
    public static bool IsUsedBy(SpiDevice device) => device.GetType().Name.EndsWith("232HSpi", StringComparison.Ordinal);

    /// <summary>The frequency that the adapter makes when it is asked for this one.</summary>
    public static double RoundUp(int hertz) => BaseHertz / Math.Max(1, Math.Floor(BaseHertz / hertz));

    /// <summary>The highest frequency that the adapter can make within a limit.</summary>
    public static int RoundDown(int maxHertz) => (int)(BaseHertz / Math.Ceiling(BaseHertz / maxHertz));
}
