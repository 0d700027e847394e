// Fifty writers for thirty seconds against a server in this process, on loopback, with one listener that never reads.
// A bench stands in for the real display, so that its chip model sees every frame that the writers cause.
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;
using Latchlight.Workbench;

const int Writers = 50, Samples = 6;
const double MostGrowth = 1.1;
var sampleTime = TimeSpan.FromSeconds(5);
long requests = 0, failures = 0, frames = 0, torn = 0, events = 0;

var bench = new Bench(new Panel("HCMS-3916"), new() { KeepStates = false });
using DisplayDriver hardware = bench.CreateDriver();
using var display = new LiveDisplay(bench.Panel, new(), hardware);
await using WorkbenchServer server = await WorkbenchServer.Start(display, new(IPAddress.Loopback), port: 0, Console.Error);
bench.Model.StateChanged += state => Check(state.Face.Text, ref frames);

// With pictures in its events and a small buffer, this listener's connection is full within moments.
using var stalled = new TcpClient { ReceiveBufferSize = 1024 };
await stalled.ConnectAsync(IPAddress.Loopback, server.Url.Port);
await stalled.GetStream().WriteAsync("GET /api/events?svg HTTP/1.1\r\nHost: localhost\r\n\r\n"u8.ToArray());

using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.Url };
using var stop = new CancellationTokenSource();
Task[] tasks = [Listen(), .. Enumerable.Range(0, Writers).Select(Write)];
var live = new long[Samples];
for (int sample = 0; sample < Samples; sample++)
{
    await Task.Delay(sampleTime);
    GC.Collect();
    live[sample] = GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;
    Console.WriteLine($"{(sample + 1) * sampleTime.Seconds,2} s: {requests,8} requests, "
        + $"{live[sample] / 1e6:0.00} MB live, {Environment.WorkingSet / 1e6:0} MB resident");
}

await stop.CancelAsync();
await Task.WhenAll(tasks);

// By the second sample every connection is open, and the stalled one is full.
double growth = (double)live[^1] / live[1];
Console.WriteLine($"{failures} failed requests. {torn} torn of {frames} frames at the model and {events} events.");
Console.WriteLine($"{bench.Findings.Count} findings. Live memory at the end is {growth:0.00} times that at 10 s.");
return failures + torn + bench.Findings.Count == 0 && frames > 0 && events > 0 && growth <= MostGrowth ? 0 : 1;

async Task Write(int writer)
{
    string text = new((char)('A' + writer), bench.Panel.Characters), body = $$"""{"text": {{JsonSerializer.Serialize(text)}}}""";
    while (!stop.IsCancellationRequested)
    {
        using HttpResponseMessage response = await client.PutAsync("/api/display", new StringContent(body));
        Interlocked.Increment(ref requests);
        if (!response.IsSuccessStatusCode || TextOf(await response.Content.ReadAsStringAsync()) != text)
            Interlocked.Increment(ref failures);
    }
}

async Task Listen()
{
    using var reader = new StreamReader(await client.GetStreamAsync("/api/events"));
    while (!stop.IsCancellationRequested && await reader.ReadLineAsync() is { } line)
    {
        if (line.StartsWith("data:", StringComparison.Ordinal))
            Check(TextOf(line["data:".Length..]), ref events);
    }
}

// Each writer fills the display with a character of its own, so a frame with two different ones is torn.
void Check(string? text, ref long count)
{
    count++;
    if (text is null || text.AsSpan().ContainsAnyExcept(text[0]) || text[0] == Face.Unreadable)
        Interlocked.Increment(ref torn);
}

static string? TextOf(string json) => JsonElement.Parse(json).GetProperty("text").GetString();
