using System.Text.Json;
using Latchlight.Captures;

namespace Latchlight.Tests.Formats;

/// <summary>Files that real tools wrote, against edge counts that were made without our code.</summary>
public class PublicCaptureTests
{
    [Theory]
    [InlineData("vcd")]
    [InlineData("sr")]
    [InlineData("sigrok-csv")]
    [InlineData("saleae-csv")]
    [InlineData("saleae-bin")]
    [InlineData("dsl")]
    public void Edge_counts_match_the_manifest(string format)
    {
        using var manifest = JsonDocument.Parse(File.ReadAllText(Repository.Shared("public-captures/manifest.json")));
        List<JsonElement> entries =
            [.. manifest.RootElement.GetProperty("files").EnumerateArray()
                .Where(entry => entry.GetProperty("format").ValueEquals(format))];
        Assert.NotEmpty(entries);

        foreach (JsonElement entry in entries)
        {
            string file = entry.GetProperty("file").GetString()!;
            using var capture = Capture.Open(Repository.Shared($"public-captures/{file}"),
                cancellation: TestContext.Current.CancellationToken);
            EdgeCounts counts = capture.CountEdges(TestContext.Current.CancellationToken);

            Assert.Equal((file, format, file.Contains("cut-off")), (file, capture.Format, counts.Span.IsCutOff));
            foreach (JsonProperty channel in entry.GetProperty("channels").EnumerateObject())
            {
                long edges = counts.Edges[capture.FindChannel(channel.Name).Index];
                Assert.Equal((file, channel.Name, channel.Value.GetInt64()), (file, channel.Name, edges));
            }
        }
    }

    [Fact]
    public void Edge_counts_of_oscilloscopes_and_rarer_layouts_match_their_manifest()
    {
        using var manifest = JsonDocument.Parse(File.ReadAllText(Repository.Shared("more-formats/manifest.json")));
        Assert.NotEmpty(manifest.RootElement.GetProperty("files").EnumerateArray());
        foreach (JsonElement entry in manifest.RootElement.GetProperty("files").EnumerateArray())
        {
            string file = entry.GetProperty("file").GetString()!;
            JsonElement[] channels = [.. ToolRun.Of("channels", Repository.Shared($"more-formats/{file}"), "--json").Json
                .GetProperty("channels").EnumerateArray()];
            foreach (JsonProperty expected in entry.GetProperty("channels").EnumerateObject())
            {
                JsonElement channel = Assert.Single(channels, each => each.GetProperty("name").ValueEquals(expected.Name));
                Assert.Equal((file, expected.Name, expected.Value.GetInt64()),
                    (file, expected.Name, channel.GetProperty("edges").GetInt64()));
            }
        }
    }
}
