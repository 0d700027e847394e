namespace Latchlight.Cli.Workbench;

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
}
