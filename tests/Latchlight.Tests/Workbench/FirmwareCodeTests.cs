using System.Device.Spi;
using System.Text.RegularExpressions;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Tests.Workbench;

public sealed partial class FirmwareCodeTests
{
    [Fact]
    public void An_M5450s_bytes_light_the_same_outputs_over_SPI()
    {
        var bench = new Bench("TSM5055");
        using SpiDevice spi = bench.CreateSpi(new(0, 0) { ClockFrequency = 100_000 });
        spi.Write(BytesOf(Showing(bench.Panel, "12:34")));
        Assert.Equal("12:34", bench.Face.Text);
    }

    [Fact]
    public void An_HCMSs_bytes_are_its_columns_and_then_its_control_word()
    {
        var bench = new Bench("HCMS-3906");
        using var display = (HcmsDisplay)bench.CreateDriver();
        byte[] columns = [.. Enumerable.Range(100, 20).Select(column => (byte)column)];
        display.ShowColumns(columns);
        display.SetBrightness(1);
        Assert.Equal([.. columns, 0x7F], BytesOf(bench.Face));
    }

    [Fact]
    public void A_TIL311s_bytes_hold_its_value_its_blanking_and_its_points() =>
        Assert.Equal([0x4A, 0x05, 0x10], BytesOf(Showing(new("TIL311", 3), "A.5")));

    private static Face Showing(Panel panel, string text)
    {
        var bench = new Bench(panel);
        using DisplayDriver display = bench.CreateDriver();
        display.Show(text);
        return bench.Face;
    }

    private static byte[] BytesOf(Face face) =>
        [.. HexByte().Matches(FirmwareCode.CArrays(face)).Select(match => Convert.ToByte(match.Value, 16))];

    [GeneratedRegex("0x[0-9A-F]{2}")]
    private static partial Regex HexByte();
}
