using System.Text.Json;
using Latchlight.Tests.Voltages;

namespace Latchlight.Tests.Workbench;

public sealed class ScopeRouteTests
{
    private const string Setup = """ "part": "M5450", "pins": {"clock": "@0", "data": "@1"}""";

    private static readonly ScopeScreen Screen = ScopeTraffic.M5450(new() { HighVolts = 5 }, new() { HighVolts = 1.5 });

    [Fact]
    public async Task A_file_for_each_channel_makes_one_capture_with_its_voltages_and_the_parts_limits()
    {
        await using Served served = await Served.Start();
        var form = new MultipartFormDataContent
        {
            { new StringContent(Screen.Only(0).Save()), "file", "clock.csv" },
            { new StringContent(Screen.Only(1).Save()), "file", "data.csv" },
        };
        await served.Send(new(HttpMethod.Put, "/api/capture") { Content = form });
        await served.Put("/api/capture/setup", $"{{{Setup}}}");
        Answer capture = await served.Decoded();

        // The M5450's datasheet: a low is at most 0.8 V, and a high at least 2.2 V.
        JsonElement limits = capture["input_limits"];
        Assert.Equal((0.8, 2.2), (limits.GetProperty("max_low_v").GetDouble(), limits.GetProperty("min_high_v").GetDouble()));
        Assert.Equal(2, capture["notes"].EnumerateArray().Count(note => $"{note}".Contains("threshold")));
        double[] highest = [.. (await Volts(served)).Select(volts => volts.GetProperty("max_v")[0].GetDouble())];
        Assert.Equal(5, highest[0], tolerance: 0.2);
        Assert.Equal(1.5, highest[1], tolerance: 0.2);
        Assert.Equal(ScopeTraffic.M5450Bits[..34], (await served.Get("/api/capture/state?at=1e9")).Text("outputs"));
    }

    [Fact]
    public async Task A_threshold_that_is_given_reads_the_file_afresh()
    {
        await using Served served = await Served.Start();
        await served.Put("/api/capture?name=screen.csv", Screen.Save());
        await served.Decoded();
        await served.Put("/api/capture/setup", $$"""{{{Setup}}, "threshold": "3,5 V"}""");
        Assert.Equal("3.5 V", (await served.Decoded()).Text("threshold"));
        Assert.All(await Volts(served), volts => Assert.Equal(3.5, volts.GetProperty("threshold_v").GetDouble()));
        JsonElement lanes = (await served.Get("/api/capture/waves?from=20000&to=100000&columns=1"))["lanes"];
        JsonElement data = lanes.EnumerateArray().Single(lane => lane.GetProperty("channel").GetInt32() == 1);
        Assert.Equal("0", data.GetProperty("levels").GetString());
    }

    /// <summary>Each channel's voltages during the frame, as one column.</summary>
    private static async Task<IEnumerable<JsonElement>> Volts(Served served) =>
        (await served.Get("/api/capture/waves?from=20000&to=100000&columns=1"))["lanes"].EnumerateArray()
            .OrderBy(lane => lane.GetProperty("channel").GetInt32()).Select(lane => lane.GetProperty("volts"));
}
