using System.Collections.Concurrent;
using System.Text;
using Latchlight.Drivers;
using Latchlight.Tests.Workbench;

namespace Latchlight.BrowserTests;

/// <summary>
/// One view, open on a server of its own. It ends by asserting a silent console, and no request to anywhere else.
/// </summary>
internal sealed class Visit(Served served, IPage page) : IAsyncDisposable
{
    public const int Desktop = 1280, Phone = 390;

    private readonly ConcurrentQueue<string> _faults = [];

    public Served Served => served;

    public IPage Page => page;

    public ILocator this[string selector] => page.Locator(selector);

    public static async Task<Visit> Open(Chromium chromium, string view, int width = Desktop, DisplayDriver? hardware = null)
    {
        IBrowserContext profile = await chromium.NewProfile(width);
        var visit = new Visit(await Served.Start(hardware: hardware), await profile.NewPageAsync());
        visit.Watch();
        if (int.TryParse(Environment.GetEnvironmentVariable("LATCHLIGHT_SLOW_SEED"), out int seed))
            await visit.Page.AddInitScriptAsync(SlowRequests(seed));
        await visit.Page.GotoAsync($"{visit.Served.Url}#{view}");
        await Expect(visit["#link"]).ToHaveAttributeAsync("data-state", "up");
        return visit;
    }

    public Task Press(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    /// <summary>Waits for a picture whose title, which holds its part and its text, has this in it.</summary>
    public Task Shows(string view, string text) => Expect(this[$"#{view}-picture svg > title"]).ToContainTextAsync(text);

    public Task Choose(string selector, string name, string text) => this[selector].SetInputFilesAsync(
        new FilePayload { Name = name, MimeType = "text/plain", Buffer = Encoding.UTF8.GetBytes(text) });

    /// <summary>Holds back the page's requests to a route until the result is set.</summary>
    public async Task<TaskCompletionSource> Hold(string route)
    {
        var release = new TaskCompletionSource();
        await page.RouteAsync($"**/api/{route}", async request =>
        {
            await release.Task;
            await request.FallbackAsync();
        });
        return release;
    }

    public async Task<string> Download(string button)
    {
        IDownload download = await page.RunAndWaitForDownloadAsync(() => Press(button));
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await page.Context.CloseAsync();
        await served.DisposeAsync();
        Assert.Empty(_faults);
    }

    /// <summary>A script that delays each request and each answer by up to 300 ms, as a busy machine may.</summary>
    private static string SlowRequests(int seed) => $$"""
        let dice = {{seed}};
        const roll = () => (dice = (dice * 48271) % 2147483647) / 2147483647;
        const [wait, send] = [setTimeout, fetch];
        const pause = () => new Promise(done => wait(done, 300 * roll() ** 3));
        window.fetch = (...request) => pause().then(() => send(...request)).finally(pause);
        """;

    private void Watch()
    {
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
                _faults.Enqueue(message.Text);
        };
        page.Request += (_, request) =>
        {
            if (!request.Url.Contains(served.Url.Authority, StringComparison.Ordinal))
                _faults.Enqueue(request.Url);
        };
    }
}
