using Latchlight.Captures;

namespace Latchlight.Workbench;

/// <summary>Holds the server's one analysis, and keeps it from being replaced while a request is using it.</summary>
internal sealed class CaptureSlot : IAsyncDisposable
{
    private readonly SemaphoreSlim _access = new(1);
    private Analysis? _analysis;

    /// <exception cref="RefusalException">Nothing is open, or it is still loading.</exception>
    public static Analysis Ready(Analysis? analysis) => analysis switch
    {
        null => throw NothingOpen(),
        { IsReady: false } => throw new RefusalException(409, "The capture is still loading. Wait until its status is ready."),
        _ => analysis,
    };

    public static RefusalException NothingOpen() => new(409, "No capture is open. Send one first.");

    public async Task<T> Use<T>(Func<Analysis?, T> read)
    {
        await _access.WaitAsync();
        try
        {
            if (_analysis is null)
                return read(null);
            lock (_analysis.StateLock)
                return read(_analysis);
        }
        finally
        {
            _access.Release();
        }
    }

    /// <summary>Runs a job on the open file, with the options that the user has given for it.</summary>
    /// <exception cref="RefusalException">No file is open, or it is still loading.</exception>
    public Task<T> WithCapture<T>(Func<Capture, DecodeOptions, T> job) => Use(analysis =>
        Ready(analysis) is FileAnalysis { Capture: { } capture } file
            ? job(capture, file.Settings.Decoding)
            : throw new RefusalException(409, "What is open is not a capture file. Open a capture first."));

    /// <summary>Replaces the present analysis. If making the next one throws, the present one goes on.</summary>
    public async Task Replace(Func<Analysis?, Analysis?> makeNext)
    {
        await _access.WaitAsync();
        try
        {
            Analysis? earlier = _analysis;
            Analysis? next = makeNext(earlier);
            await (earlier?.Stop() ?? Task.CompletedTask);
            _analysis = next;
            next?.ReuseWorkOf(earlier);
            next?.Start();
            await (earlier?.DisposeAsync() ?? default);
            if (earlier?.Upload != next?.Upload)
                earlier?.Upload.Dispose();
        }
        finally
        {
            _access.Release();
        }
    }

    public async ValueTask DisposeAsync() => await Replace(_ => null);
}
