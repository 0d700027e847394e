using Latchlight.Faces;
using Latchlight.Pictures;

namespace Latchlight.Cli.Output;

/// <summary>Draws faces on standard output: on a screen each replaces the last, and in a pipe each follows it.</summary>
internal sealed class PictureView(Terminal terminal) : IDisposable
{
    private Face? _shown;
    private int _lines;

    /// <summary>The cursor cannot move up to lines that have scrolled off the screen.</summary>
    private bool CanRedraw => terminal.IsScreen && _lines < terminal.Height;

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

    /// <summary>Keeps the picture on the screen: the next one is drawn below it, not over it.</summary>
    public void Keep() => _shown = null;

    /// <summary>Takes the picture off a screen, so that a line can be written in its place.</summary>
    public void Erase()
    {
        if (_shown is null || !CanRedraw)
            return;
        terminal.Out.Write($"\r\e[{_lines}A\e[J");
        _shown = null;
    }

    /// <summary>Draws a face above a caption, without adding the face's text to the caption.</summary>
    public void DrawUnread(Face face, string caption)
    {
        if (terminal.IsScreen && caption.Length >= terminal.Width)
            caption = caption[..Math.Max(0, terminal.Width - 2)] + "…";
        string picture = $"{TerminalPicture.Draw(face, terminal.Colours, terminal.Width)}{caption}\n";
        if (_shown is null)
        {
            terminal.Out.Write(picture);
        }
        else if (CanRedraw)
        {
            // Move up, overwrite each line and erase the rest of it. Erasing the picture first would flicker.
            terminal.Out.Write($"\r\e[{_lines}A{picture.Replace("\n", "\e[K\n", StringComparison.Ordinal)}");
        }
        else
        {
            terminal.Out.Write($"\n{picture}");
        }

        _shown = face;
        _lines = picture.Count(character => character == '\n');
    }

    /// <summary>Erases the ^C that the terminal echoed under the picture.</summary>
    public void Dispose()
    {
        if (terminal.IsScreen && terminal.Interrupted.IsCancellationRequested)
            terminal.Out.Write("\r\e[K");
    }
}
