using System.Text;

namespace Latchlight.Cli.Commands;

/// <summary>The lines of standard input, as they come.</summary>
internal static class InputLines
{
    /// <summary>Ends with the input, or at Ctrl-C even while the input is silent.</summary>
    public static IEnumerable<string> Read(Terminal terminal)
    {
        var reader = new StreamReader(terminal.Input, Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        while (Next(reader, terminal.Interrupted) is { } line)
            yield return line;
    }

    private static string? Next(StreamReader reader, CancellationToken interrupted)
    {
        try
        {
            return Task.Run(reader.ReadLine, interrupted).WaitAsync(interrupted).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
