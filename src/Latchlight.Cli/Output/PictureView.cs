using Latchlight.Faces;
using Latchlight.Pictures;

namespace Latchlight.Cli.Output;

/// <summary>Draws faces on standard output: on a screen each replaces the last, and in a pipe each follows it.</summary>
internal sealed class PictureView(Terminal terminal) : IDisposable
{
    private Face? _shown;
    private int _lines;

    /// <summary>What a face reads, in quotes and on one line. For a bare chip, its outputs.</summary>
    public static string Describe(Face face) =>
        face.Text is { } text
            ? $"\"{Printable.Of(text.Replace("\n", "\" \"", StringComparison.Ordinal))}\""
            : (face as SegmentFace)?.Outputs ?? "";

    /// <summary>Draws a face above a caption, unless it is the one drawn last.</summary>
    public void Draw(Face face, string caption)
    {
        if (_shown is null || !face.LooksLike(_shown))
            DrawUnread(face, $"{caption}: {Describe(face)}");
    }

    /// <summary>Has the next picture drawn below whatever is printed now, rather than over it.</summary>
    public void Keep() => _shown = null;

    /// <summary>Draws a face above a caption that does not say what it reads.</summary>
    public void DrawUnread(Face face, string caption)
    {
        if (terminal.IsScreen && caption.Length >= terminal.Width)
            caption = caption[..Math.Max(0, terminal.Width - 2)] + "…";
        string picture = $"{TerminalPicture.Draw(face, terminal.Colours, terminal.Width)}{caption}\n";
        string lead = _shown is null ? "" : terminal.IsScreen && _lines < terminal.Height ? $"\r\e[{_lines}A" : "\n";

        // Each line is overwritten and its rest erased, which does not flicker as erasing first would.
        terminal.Out.Write(lead
            + (terminal.IsScreen && _shown is not null ? picture.Replace("\n", "\e[K\n", StringComparison.Ordinal) : picture));
        (_shown, _lines) = (face, picture.Count(character => character == '\n'));
    }

    /// <summary>Erases the ^C that the terminal echoed under the picture.</summary>
    public void Dispose()
    {
        if (terminal.IsScreen && terminal.Interrupted.IsCancellationRequested)
            terminal.Out.Write("\r\e[K");
    }
}
