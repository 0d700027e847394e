using Latchlight.Drivers;

namespace Latchlight.Cli.Workbench;

/// <summary>The display on real pins, which is told whatever the simulated one is.</summary>
internal sealed class RealDisplay(DisplayDriver driver) : IDisposable
{
    private CancellationTokenSource? _stop;
    private Task _scrolling = Task.CompletedTask;

    public bool CanDim => driver.CanDim;

    /// <summary>Why scrolling has stopped by itself, if it has.</summary>
    public string? Failure => _scrolling.Exception?.GetBaseException().Message;

    /// <exception cref="ArgumentException">This wiring cannot show the text, though a fully wired display could.</exception>
    public void Draw(DisplaySettings settings)
    {
        StopScrolling();
        settings.Draw(driver);
        if (!settings.IsScrolling)
            return;
        CancellationToken stop = (_stop = new()).Token;
        _scrolling = Task.Factory.StartNew(
            () => driver.Scroll(settings.Text, settings.Scroll, stop), TaskCreationOptions.LongRunning);
    }

    public void Dim(DisplaySettings settings) => settings.Dim(driver);

    /// <summary>Stops scrolling. The driver stays its owner's.</summary>
    public void Dispose() => StopScrolling();

    private void StopScrolling()
    {
        _stop?.Cancel();
        Task.WaitAny(_scrolling);
        _stop?.Dispose();
        (_stop, _scrolling) = (null, Task.CompletedTask);
    }
}
