using System.Text;

namespace Latchlight.Cli.Output;

/// <summary>Cuts what firmware prints into marked lines that are safe for a terminal.</summary>
internal sealed class SerialLines
{
    /// <summary>Firmware that never ends its line is still shown, in pieces of this length.</summary>
    private const int MaxLength = 1000;

    private readonly StringBuilder _open = new();

    /// <summary>The lines that this text completes.</summary>
    public string Add(string text)
    {
        var lines = new StringBuilder();
        foreach (char character in text)
        {
            if (character is not ('\r' or '\n'))
                _open.Append(character == '\t' ? "    " : Printable.Of([character]));
            if (character == '\n' || (_open.Length >= MaxLength && !char.IsHighSurrogate(character)))
                lines.Append(TakeLine());
        }

        return lines.ToString();
    }

    /// <summary>The line that was begun and not ended, if there is one.</summary>
    public string Flush() => _open.Length == 0 ? "" : TakeLine();

    private string TakeLine()
    {
        string line = $"serial: {_open}\n";
        _open.Clear();
        return line;
    }
}
