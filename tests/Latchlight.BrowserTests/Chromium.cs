[assembly: AssemblyFixture(typeof(Latchlight.BrowserTests.Chromium))]

namespace Latchlight.BrowserTests;

/// <summary>The machine's own Chromium, started once for all tests. Nothing is downloaded.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public async ValueTask InitializeAsync()
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Join(folder, "chromium")).FirstOrDefault(File.Exists);
        if (path is null)
            return;
        SetDefaultExpectTimeout(30_000);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = path });
    }

    /// <summary>A profile of one test's own. Skips the test where there is no browser.</summary>
    public Task<IBrowserContext> NewProfile(int width)
    {
        Assert.SkipWhen(_browser is null, "chromium is not installed.");
        return _browser.NewContextAsync(new()
        {
            ViewportSize = new() { Width = width, Height = 800 },
            Permissions = ["clipboard-read", "clipboard-write"],
        });
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? default);
        _playwright?.Dispose();
    }
}
