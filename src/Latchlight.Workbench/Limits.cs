namespace Latchlight.Workbench;

/// <summary>How much a caller may ask of the server. The manual lists the same figures.</summary>
internal static class Limits
{
    public const long JsonBytes = 256 << 10;

    /// <summary>A font or a board file.</summary>
    public const long FileBytes = 8 << 20;

    public const long CaptureBytes = 2L << 30;

    public const int CaptureFiles = 64;

    public const int TextLength = 1000;

    /// <summary>The parts in a display that a request describes. Its picture grows with every LED.</summary>
    public const int Count = 64;

    public const int WaveColumns = 4096;

    public const int Listeners = 64;

    public const int Connections = 512;

    /// <summary>How much of the end of a firmware's serial output is sent to the page, several times a second.</summary>
    public const int SerialLength = 20_000;

    /// <summary>The longest run of firmware. Its waveforms go to a temporary file, at up to a few megabytes a second.</summary>
    public static readonly TimeSpan RunTime = TimeSpan.FromMinutes(10);

    /// <summary>How long firmware runs on while no page asks about it.</summary>
    public static readonly TimeSpan UnwatchedRun = TimeSpan.FromSeconds(10);
}
