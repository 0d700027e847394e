using Latchlight.Chips;
using UnitsNet;

namespace Latchlight.Tests.Chips;

/// <summary>Each minimum time of the datasheets passes at its limit, and is reported one nanosecond short of it.</summary>
public sealed class TimingLimitTests
{
    private static readonly Dictionary<string, Func<int, PinScript>> Shapes = new()
    {
        ["HCMS period"] = time => Hcms().Begin(false).Bits("0101", low: time - 100, high: 100),
        ["HCMS high"] = time => Hcms().Begin(false).Bits("0101", high: time),
        ["HCMS low"] = time => Hcms().Begin(false).Bits("0101", low: time),
        ["HCMS data setup"] = time => Hcms().Begin(false).Set("din", true, time).Set("clk", true, 1000),
        ["HCMS data hold"] = time => Hcms().Begin(false).Set("clk", true, time).Set("din", true, 1000),
        ["HCMS CE setup"] = time => Hcms().Set("ce", false, time).Set("clk", true, 1000),
        ["HCMS CE hold"] = time => Hcms().Begin(true).Set("clk", true, time).Set("ce", true, 1000),
        ["HCMS clock to CE"] = time => Hcms().Set("clk", true, time).Set("ce", false, 1000),
        ["HCMS RS setup"] = time => Hcms().Set("rs", true, time).Set("ce", false, 1000),
        ["HCMS RS hold"] = time => Hcms().Set("ce", false, time).Set("rs", true, 1000),
        ["HCMS reset"] = time => Hcms().Set("reset", false, time).Set("reset", true, 1000),
        ["HCMS through four ICs"] = time => PinScript.Hcms(count: 5).Control(0x81, 0x81, 0x81, 0x81, 0x81).Begin(true)
            .Set("din", false, time).Set("clk", true, 1000),
        ["M5450 period"] = time => M5450().Bits("1010", low: time - 1000),
        ["M5450 high"] = time => M5450().Bits("1010", low: 2000, high: time),
        ["M5450 low"] = time => M5450().Bits("1010", low: time, high: 2000),
        ["M5450 data setup"] = time => M5450().Set("data", true, time).Set("clock", true, 1000),
        ["M5450 data hold"] = time => M5450().Set("clock", true, time).Set("data", true, 1000),
        ["M5450 enable setup"] = time => new PinScript("M5450", 1, "enable").Set("enable", false, time).Set("clock", true, 1000),
        ["TIL311 strobe"] = time => Til311().Set("strobe", false, time).Set("strobe", true, 1000),
        ["TIL311 setup"] = time => Til311().Set("strobe", false, 1000).Set("c", true, time).Set("strobe", true, 1000),
        ["TIL311 hold"] = time => Til311().Set("strobe", false, 1000).Set("strobe", true, time).Set("d", true, 1000),
    };

    [Theory]
    [InlineData("HCMS period", 3.3, 250, "clock-too-fast")]
    [InlineData("HCMS period", 4.4, 250, "clock-too-fast")]
    [InlineData("HCMS period", 4.5, 200, "clock-too-fast")]
    [InlineData("HCMS high", 3.3, 100, "clock-high")]
    [InlineData("HCMS high", 5, 80, "clock-high")]
    [InlineData("HCMS low", 3.3, 100, "clock-low")]
    [InlineData("HCMS low", 5, 80, "clock-low")]
    [InlineData("HCMS data setup", 3.3, 10, "data-setup")]
    [InlineData("HCMS data hold", 3.3, 10, "data-hold")]
    [InlineData("HCMS CE setup", 3.3, 55, "enable-setup")]
    [InlineData("HCMS CE setup", 5, 35, "enable-setup")]
    [InlineData("HCMS CE hold", 3.3, 20, "enable-hold")]
    [InlineData("HCMS clock to CE", 3.3, 20, "enable-hold")]
    [InlineData("HCMS RS setup", 3.3, 10, "select-setup")]
    [InlineData("HCMS RS hold", 3.3, 10, "select-hold")]
    [InlineData("HCMS reset", 3.3, 50, "reset-short")]
    [InlineData("HCMS through four ICs", 3.3, 130, "data-setup")]
    [InlineData("HCMS through four ICs", 5, 82, "data-setup")]
    [InlineData("M5450 period", 5, 2000, "clock-too-fast")]
    [InlineData("M5450 high", 5, 950, "clock-high")]
    [InlineData("M5450 low", 5, 950, "clock-low")]
    [InlineData("M5450 data setup", 5, 300, "data-setup")]
    [InlineData("M5450 data hold", 5, 300, "data-hold")]
    [InlineData("M5450 enable setup", 5, 100, "enable-setup")]
    [InlineData("TIL311 strobe", 5, 40, "strobe-short")]
    [InlineData("TIL311 setup", 5, 50, "data-setup")]
    [InlineData("TIL311 hold", 5, 40, "data-hold")]
    public void Passes_at_the_limit_and_fails_just_past_it(string shape, double volts, int limit, string code)
    {
        var options = new ModelOptions { PowerUp = true, LogicSupply = ElectricPotential.FromVolts(volts) };

        Assert.Empty(Shapes[shape](limit).Run(options).Errors);
        Assert.Equal([code], Shapes[shape](limit - 1).Run(options).Errors);
    }

    [Fact]
    public void A_finding_has_the_first_time_the_count_the_measurement_and_the_limit()
    {
        Finding finding = Hcms().Begin(false).Bits("0101", high: 60).Run().Model.Findings[0];

        Assert.Equal((13_060, 4, "clk"), (finding.Time.Nanoseconds, finding.Count, finding.Pin));
        Assert.Matches("60 ns.*100 ns", finding.Message);
    }

    [Theory]
    [InlineData("TSM5055", 1600, false)]
    [InlineData("TSM5055", 1599, true)]
    [InlineData("TSM5055", 2400, false)]
    [InlineData("TSM5055", 2401, true)]
    [InlineData("LTM-8522", 1000, false)]
    public void Only_the_TSM_limits_the_duty_cycle(string part, int high, bool isReported) =>
        Assert.Equal(
            isReported, new PinScript(part).Bytes([0xC0, 0, 0, 0, 0], low: 4000 - high, high).Run().Codes.Contains("clock-duty"));

    [Theory]
    [InlineData(10e6, 125, "undersampled")]
    [InlineData(24e6, 150, "")]
    [InlineData(24e6, 125, null)]
    [InlineData(25e6, 125, "")]
    [InlineData(100e6, 125, "")]
    [InlineData(24e6, 120, "clock-too-fast")]
    [InlineData(100e6, 123, "clock-too-fast")]
    [InlineData(100e6, 62, "clock-high clock-low clock-too-fast")]
    public void A_sampled_clock_is_an_error_only_where_that_is_certain(double hertz, int halfPeriod, string? codes)
    {
        for (int phase = 0; phase < 100; phase += 7)
        {
            PinScript wave = Hcms().Wait(phase).Begin(false).Bytes(Enumerable.Repeat((byte)0x55, 20), halfPeriod, halfPeriod)
                .End().Control(0x4F);
            PinScript.Outcome outcome = wave.Run(new() { SamplePeriod = new((long)Math.Round(1e12 / hertz)) });
            Assert.Equal(
                codes ?? "", string.Join(" ", (codes?.Contains("clock") ?? true ? outcome.Errors : outcome.Codes).Order()));
            Assert.All(outcome.Dots.Columns(), column => Assert.Equal(0x55, column));
        }
    }

    [Fact]
    public void A_setup_time_hidden_in_one_sample_is_read_as_the_legal_traffic_that_it_may_be()
    {
        PinScript wave = M5450();
        foreach (char bit in "11".PadRight(36, '0'))
            wave.Wait(3100).Set("data", bit == '1', 400).Set("clock", true, 2500).Set("clock", false);
        PinScript.Outcome outcome = wave.Run(new() { PowerUp = true, SamplePeriod = PinTime.FromNanoseconds(1000) });

        Assert.Equal(["", "1"], outcome.LitOutputs);
        Assert.Equal(["undersampled"], outcome.Codes);
    }

    private static PinScript Hcms() => PinScript.Hcms();

    private static PinScript M5450() => new("M5450");

    private static PinScript Til311() => new("TIL311", 1, "strobe");
}
