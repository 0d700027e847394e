using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;

namespace Latchlight.Cli;

/// <summary>The parts of the Windows console that .NET does not expose.</summary>
[SupportedOSPlatform("windows")]
internal static class WindowsConsole
{
    private const int StdInputHandle = -10, StdOutputHandle = -11, StdErrorHandle = -12;
    private const uint EnableVirtualTerminalProcessing = 4;
    private const uint FileTypePipe = 3;

    public static nint StandardOutput => GetStdHandle(StdOutputHandle);

    public static nint StandardError => GetStdHandle(StdErrorHandle);

    /// <summary>Asks a console to obey escape sequences, for colour and redrawing. False before Windows 10.</summary>
    public static bool TryEnableEscapes(nint console) =>
        GetConsoleMode(console, out uint mode) != 0 && SetConsoleMode(console, mode | EnableVirtualTerminalProcessing) != 0;

    /// <summary>The code page in which <c>echo</c> writes to a pipe, such as 437. Null unless standard input is a pipe.</summary>
    public static Encoding? PipeCodePage()
    {
        if (GetFileType(GetStdHandle(StdInputHandle)) != FileTypePipe)
            return null;
        int codePage = GetConsoleOutputCP();
        return codePage == 0 ? null : CodePagesEncodingProvider.Instance.GetEncoding(codePage);
    }

    [DllImport("kernel32")]
    private static extern nint GetStdHandle(int which);

    [DllImport("kernel32")]
    private static extern uint GetFileType(nint file);

    [DllImport("kernel32")]
    private static extern int GetConsoleMode(nint console, out uint mode);

    [DllImport("kernel32")]
    private static extern int SetConsoleMode(nint console, uint mode);

    [DllImport("kernel32")]
    private static extern int GetConsoleOutputCP();
}
