using System.Net;
using System.Net.Sockets;
using Latchlight.Cli;
using Latchlight.Workbench;

namespace Latchlight.Tests.Workbench;

public sealed class GuardTests
{
    private const string Token = "0123456789abcdef", NewText = """{"text": "NEW"}""";

    [Theory]
    [InlineData("Host", "other.example")]
    [InlineData("Host", "localhost.other.example")]
    [InlineData("Host", "192.0.2.1")]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task A_request_from_another_site_is_refused(string header, string value)
    {
        await using Served served = await Served.Start();
        Answer before = await served.Get("/api/display");
        (await served.Send(Write((header, value), ("Latchlight-Quiet", "1")))).AssertRefused(403, "The ");
        Assert.Equal(before, await served.Get("/api/display"));
    }

    [Theory]
    [InlineData("localhost:8080")]
    [InlineData("127.0.0.1")]
    [InlineData("[::1]:8080")]
    public async Task Any_name_of_loopback_is_answered(string host)
    {
        await using Served served = await Served.Start();
        Assert.Equal("NEW     ", (await served.Send(Write(("Host", host), ("Origin", $"http://{host}")))).Text());
    }

    [Fact]
    public void Any_address_but_loopback_needs_a_long_token()
    {
        Assert.Contains("needs a token", Assert.Throws<SettingException>(() => new Access(IPAddress.Any)).Message);
        Assert.Contains("16 or more", Assert.Throws<SettingException>(() => new Access(IPAddress.Any, "secret")).Message);
    }

    [Fact]
    public async Task A_token_is_taken_as_a_header_or_once_in_the_address()
    {
        await using Served served = await Served.Start(token: Token);
        (await served.Get("/")).AssertRefused(401, "token");
        (await served.Get($"/?token={Token}0")).AssertRefused(401, "token");
        (await served.Send(Write(("Authorization", "Bearer fedcba9876543210")))).AssertRefused(401, "token");
        Assert.Equal(200, (await served.Send(Write(("Authorization", $"Bearer {Token}")))).Status);

        Assert.Contains("<title>Latchlight", (await served.Get($"/?token={Token}")).Body);
        Assert.Equal("NEW     ", (await served.Get("/api/display")).Text());
    }

    [Theory]
    [InlineData("PUT", "/api/display", Limits.JsonBytes, false)]
    [InlineData("PUT", "/api/display", Limits.JsonBytes, true)]
    [InlineData("POST", "/api/glyphs/open", Limits.FileBytes, false)]
    [InlineData("PUT", "/api/capture", Limits.CaptureBytes, false)]
    public async Task A_body_over_its_limit_is_refused(string method, string path, long limit, bool isChunked)
    {
        await using Served served = await Served.Start();
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, served.Url.Port, Served.Cancellation);
        var writer = new StreamWriter(client.GetStream()) { AutoFlush = true };
        await writer.WriteAsync($"{method} {path} HTTP/1.1\r\nHost: localhost\r\n" + (isChunked
            ? $"Transfer-Encoding: chunked\r\n\r\n{limit + 1:X}\r\n{new string(' ', (int)limit + 1)}"
            : $"Content-Length: {limit + 1}\r\n\r\n"));
        Assert.StartsWith("HTTP/1.1 413", await new StreamReader(client.GetStream()).ReadLineAsync(Served.Cancellation));
    }

    [Fact]
    public async Task Listeners_are_limited()
    {
        await using Served served = await Served.Start();
        Stream[] listeners = await Task.WhenAll(
            Enumerable.Range(0, Limits.Listeners).Select(_ => served.Client.GetStreamAsync("/api/events", Served.Cancellation)));
        (await served.Get("/api/events")).AssertRefused(429, "listeners");
        Assert.All(listeners, listener => Assert.True(listener.CanRead));
    }

    [Fact]
    public async Task Only_the_listed_routes_exist()
    {
        await using Served served = await Served.Start();
        (await served.Get("/Latchlight.Cli.dll")).AssertRefused(404, "no route");
        (await served.Post("/api/display", "{}")).AssertRefused(405, "GET or PUT");
    }

    [Fact]
    public void A_port_in_use_ends_the_command_with_one_message()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        ToolRun.Of("serve", "--port", $"{((IPEndPoint)taken.LocalEndpoint).Port}").AssertRefused("already in use", "--port");
    }

    [Fact]
    public async Task The_command_prints_its_address_first_and_ends_cleanly_with_a_listener_open()
    {
        var output = new System.IO.Pipelines.Pipe();
        using var interrupt = new CancellationTokenSource();
        var terminal = new Terminal(Stream.Null, output.Writer.AsStream(), Stream.Null, interrupt.Token);
        Task<int> run = Task.Factory.StartNew(
            () => Tool.Run(["serve", "--port", "0"], terminal),
            Served.Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        string? url = await new StreamReader(output.Reader.AsStream()).ReadLineAsync(Served.Cancellation);
        Assert.Matches(@"^http://127\.0\.0\.1:\d+$", url);

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var events = new StreamReader(await client.GetStreamAsync($"{url}/api/events", Served.Cancellation));
        await interrupt.CancelAsync();
        Assert.Equal(0, await run);
        Assert.Contains("\"part\":\"HCMS-3916\"", await events.ReadToEndAsync(Served.Cancellation));
    }

    private static HttpRequestMessage Write(params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(HttpMethod.Put, "/api/display") { Content = new StringContent(NewText) };
        foreach ((string name, string value) in headers)
            request.Headers.Add(name, value);
        return request;
    }
}
