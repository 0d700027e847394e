// An HCMS-3916 on a PC, through an FT232H, run by dotnet/iot's LcdConsole. It runs on a bench unless it is given --real.
// Wire D0 to CLK, D1 to DIN, D3 to CE and D4 to RS, and install FTDI's D2XX driver.
using System.Device.Spi;
using Iot.Device.CharacterLcd;
using Iot.Device.Ft232H;
using Latchlight.Drivers;
using Latchlight.Iot;
using Latchlight.Parts;
using Latchlight.Simulation;

var panel = new Panel("HCMS-3916");
PinMap pins = PinMap.Parse("rs=4");
Bench? bench = args is ["--real"] ? null : new(panel, new() { Pins = pins });
using Ft232HDevice? adapter = bench is null ? FindAdapter() : null;
if (bench is null && adapter is null)
{
    Console.Error.WriteLine("No FT232H was found. Install FTDI's D2XX driver, plug one in, and on Linux: sudo rmmod ftdi_sio");
    return 2;
}

// USB delivers GPIO writes in bursts, whatever the pauses between them were, so the adapter's SPI engine makes the clock.
// It rounds the frequency up to 30 MHz / n, so ask for one that it can make exactly.
var settings = new SpiConnectionSettings(busId: 0, chipSelectLine: 3) { Mode = SpiMode.Mode0, ClockFrequency = 1_000_000 };
SpiDevice spi = bench?.CreateSpi(settings) ?? adapter!.CreateSpiDevice(settings);
var display = new HcmsDisplay(panel, spi, pins, bench?.CreateGpio() ?? adapter!.CreateGpioController());

using var console = new LcdConsole(new CharacterLcdAdapter(display), "A00");
console.Write("From USB");

if (bench is not null)
    Console.WriteLine($"[{bench.Face.Text}]");
return bench?.Findings.Count ?? 0;

static Ft232HDevice? FindAdapter()
{
    try
    {
        return Ft232HDevice.GetFt232H().FirstOrDefault();
    }
    catch (DllNotFoundException)
    {
        return null;
    }
}
