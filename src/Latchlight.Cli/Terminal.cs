using System.Text;
using Latchlight.Pictures;
using Microsoft.Win32.SafeHandles;

namespace Latchlight.Cli;

/// <summary>The streams that a command talks through, and what is known of the screen behind them.</summary>
internal sealed class Terminal(Stream input, Stream output, Stream error, CancellationToken interrupted)
{
    private const int PipeWidth = 120;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public Stream Input => input;

    /// <summary>Standard output, for results that are bytes already.</summary>
    public Stream Output => output;

    /// <summary>Standard output, for results.</summary>
    public TextWriter Out { get; } = new StreamWriter(output, Utf8, bufferSize: 1 << 14) { AutoFlush = true, NewLine = "\n" };

    /// <summary>Standard error, for progress, notes and errors.</summary>
    public TextWriter Error { get; } = new StreamWriter(error, Utf8) { AutoFlush = true, NewLine = "\n" };

    /// <summary>Cancelled by Ctrl-C.</summary>
    public CancellationToken Interrupted => interrupted;

    /// <summary>Whether standard output is a screen that can be redrawn.</summary>
    public bool IsScreen { get; init; }

    public bool IsErrorScreen { get; init; }

    public TerminalColours Colours { get; init; }

    public int Width { get; init; } = PipeWidth;

    public int Height { get; init; } = int.MaxValue;

    public static Terminal OfThisProcess(CancellationToken interrupted)
    {
        bool isCapable = Environment.GetEnvironmentVariable("TERM") != "dumb"
            && (!OperatingSystem.IsWindows() || PrepareWindows());
        bool isScreen = isCapable && !Console.IsOutputRedirected;
        bool hasColour = isScreen && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        bool hasTrueColour = OperatingSystem.IsWindows()
            || Environment.GetEnvironmentVariable("COLORTERM") is "truecolor" or "24bit";
        return new(Console.OpenStandardInput(), OpenOutput(), Console.OpenStandardError(), interrupted)
        {
            IsScreen = isScreen,
            IsErrorScreen = isCapable && !Console.IsErrorRedirected,
            Colours = !hasColour ? TerminalColours.None : hasTrueColour ? TerminalColours.TrueColour : TerminalColours.Palette256,
            Width = isScreen && Console.WindowWidth > 0 ? Console.WindowWidth : PipeWidth,
            Height = isScreen && Console.WindowHeight > 0 ? Console.WindowHeight : int.MaxValue,
        };
    }

    public void Note(string note) => Error.WriteLine($"note: {note}");

    /// <summary>The console's own stream ignores a closed pipe, which would leave an endless command writing to nobody.</summary>
    private static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!stream.CanSeek)
                return stream;
            stream.Dispose();
        }

        return Console.OpenStandardOutput();
    }

    /// <summary>
    /// Switches a Windows console to UTF-8, and says whether it is one of those that understand escape sequences unasked.
    /// </summary>
    private static bool PrepareWindows()
    {
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
            Console.OutputEncoding = Utf8;
        return Array.Exists(["WT_SESSION", "TERM_PROGRAM", "TERM"], name => Environment.GetEnvironmentVariable(name) is not null);
    }
}
