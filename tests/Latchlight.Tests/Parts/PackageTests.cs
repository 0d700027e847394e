using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Tests.Parts;

/// <summary>The datasheets' pin tables, bit maps and drawings.</summary>
public sealed class PackageTests
{
    [Theory]
    [InlineData("HCMS-3906", "1 dout, 2 osc, 3 V LED, 4 din, 5 rs, 6 clk, 7 ce, 8 blank, 9 GND, 10 sel, 11 V LOGIC, 12 reset")]
    [InlineData("HCMS-3976", "3 V LED, 7 GND LED, 10 V LED, 14 din, 15 rs, 17 clk, 18 ce, 19 blank, 20 GND LOGIC, 21 sel, "
        + "22 V LOGIC, 24 reset, 25 osc, 26 dout")]
    [InlineData("M5450", "1 VSS, 19 BRIGHTNESS, 20 VDD, 21 clock, 22 data, 23 enable")]
    [InlineData("M5480", "1 VSS, 13 BRIGHTNESS, 14 VDD, 15 clock, 16 data")]
    [InlineData("M5451Q", "1 Not connected, 2 VSS, 12 Not connected, 21 BRIGHTNESS, 22 VDD, 23 Not connected, 24 clock, 25 data, "
        + "34 Not connected")]
    [InlineData("LTM-8522", "1 VSS, 2 VLED, 3 VLED, 14 enable, 15 data, 16 clock, 17 VDD, 18 BRIGHTNESS")]
    [InlineData("LTM-8529", "1 VSS, 2 VLED, 14 enable, 15 data, 16 clock, 17 VDD, 18 BRIGHTNESS")]
    [InlineData("TSM5055", "1 BRIGHTNESS, 2 VDD, 3 clock, 4 data, 5 enable, 6 GROUND, 7 VLED")]
    [InlineData("TIL311", "1 LED supply, 2 b, 3 a, 4 ldp, 5 strobe, 7 Ground, 8 blank, 10 rdp, 12 d, 13 c, 14 Logic supply")]
    public void The_pins_that_are_not_outputs(string part, string pins) => Assert.Equal(
        pins,
        string.Join(", ", Part.Parse(part).Pins.Where(pin => !pin.Name.StartsWith("Output", StringComparison.Ordinal))
            .Select(pin => $"{pin.Number} {pin.Role ?? pin.Name}")));

    [Theory]
    [InlineData("TSM5055", "A F G E D Point C B A F G E D Point C B A F G E D Point C B "
        + "A F G E D Point C B UpperColon LowerColon")]
    [InlineData("LTM-8522", "A B C D E F G Point A B C D E F G Point A B C D E F G Point")]
    [InlineData("LTM-8529", "B C G H J Point A B C D E F G Point")]
    [InlineData("LTM-8530", "A B C D E F G Point A B C D E F G Point")]
    public void The_segment_of_each_bit(string part, string segments) => Assert.Equal(
        segments.Split(' ').Select((segment, index) => (segment, index + 1)),
        Part.Parse(part).Board!.Digits.SelectMany(digit => digit.Outputs).OrderBy(pair => pair.Value)
            .Select(pair => ($"{pair.Key}", pair.Value)));

    [Theory]
    [InlineData("HCMS-3906", 17.78, 10.16, 2.11, 3.71, 4.45)]
    [InlineData("HCMS-3916", 35.56, 10.16, 2.11, 3.71, 4.45)]
    [InlineData("HCMS-3966", 21.46, 11.43, 2.54, 4.57, 5.36)]
    [InlineData("HCMS-3976", 42.93, 11.43, 2.54, 4.57, 5.36)]
    public void The_sizes_of_an_HCMS(string part, double bodyWidth, double bodyHeight, double width, double height, double pitch)
    {
        Geometry shape = Part.Parse(part).Geometry;

        Assert.Equal(
            (bodyWidth, bodyHeight, width, height, pitch),
            (shape.BodyWidth, shape.BodyHeight, shape.CharacterWidth, shape.CharacterHeight, shape.CharacterPitch));
    }

    [Theory]
    [InlineData("LTM-8522", 14.22)]
    [InlineData("TSM5055", 12.7)]
    [InlineData("TIL311", 6.9)]
    public void The_height_of_a_digit(string part, double height) =>
        Assert.Equal(height, Part.Parse(part).Geometry.CharacterHeight);

    [Fact]
    public void The_TIL311s_glyphs_row_by_row()
    {
        static int Row(HexDigit digit, int row) => Enumerable.Range(0, 4).Sum(x => digit[x, row] == Led.On ? 8 >> x : 0);

        Assert.Equal(
            "6999996 1111111 E11688F E11611E 899F111 F88E11E 688E996 F111111 "
            + "6996996 6997116 699F999 E99E99E 7888887 E99999E F88E88F F88E888",
            string.Join(" ", Enumerable.Range(0, 16).Select(value =>
                string.Concat(Enumerable.Range(0, 7).Select(row => $"{Row(new(value, 1, false, false), row):X}")))));
    }
}
