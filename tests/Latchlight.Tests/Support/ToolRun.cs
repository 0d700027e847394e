using System.Text;
using System.Text.Json;
using Latchlight.Cli;

namespace Latchlight.Tests.Support;

/// <summary>One run of the command line, in this process and with its output in pipes.</summary>
internal sealed record ToolRun(int Status, string Out, string Error)
{
    public JsonElement Json => JsonElement.Parse(Out);

    public JsonElement[] States => [.. Json.GetProperty("states").EnumerateArray()];

    public string[] Codes =>
        [.. Json.GetProperty("findings").EnumerateArray().Select(finding => finding.GetProperty("code").GetString()!)];

    public string? LastText => States[^1].GetProperty("text").GetString();

    public static ToolRun Of(params string[] arguments) => Of(Stream.Null, arguments);

    public static ToolRun Of(Stream input, params string[] arguments)
    {
        using MemoryStream output = new(), error = new();
        int status = Tool.Run(arguments, new(input, output, error, TestContext.Current.CancellationToken));
        return new(status, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>Asserts that the call was refused, with one message that holds each of these.</summary>
    public void AssertRefused(params string[] fragments)
    {
        Assert.Equal((2, ""), (Status, Out));
        string message = Assert.Single(Error.Split('\n'), line => line.StartsWith("latchlight: ", StringComparison.Ordinal));
        Assert.All(fragments, fragment => Assert.Contains(fragment, message, StringComparison.Ordinal));
    }
}
