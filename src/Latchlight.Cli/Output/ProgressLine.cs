using System.Diagnostics;

namespace Latchlight.Cli.Output;

/// <summary>Shows on a screen how far a read has come, once it has taken a second.</summary>
internal sealed class ProgressLine(Terminal terminal) : IProgress<double>, IDisposable
{
    private const int BarWidth = 30;

    private readonly long _started = Stopwatch.GetTimestamp();
    private int _percent = -1;

    public void Report(double value)
    {
        int percent = (int)(Math.Clamp(value, 0, 1) * 100);
        if (!terminal.IsErrorScreen || percent == _percent || Stopwatch.GetElapsedTime(_started).TotalSeconds < 1)
            return;
        _percent = percent;
        terminal.Error.Write($"\rReading [{new string('#', percent * BarWidth / 100),-BarWidth}] {percent} %");
    }

    /// <summary>Erases the line.</summary>
    public void Dispose()
    {
        if (_percent >= 0)
            terminal.Error.Write("\r\e[K");
        _percent = -1;
    }
}
