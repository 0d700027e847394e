using System.Text;
using Latchlight.Faces;
using Latchlight.Pictures.Terminal;

namespace Latchlight.Pictures;

/// <summary>The colours that a terminal can show.</summary>
public enum TerminalColours
{
    /// <summary>Plain text with no escape sequences, for a pipe, a log or <c>NO_COLOR</c>.</summary>
    None,

    /// <summary>The 256 colours of xterm.</summary>
    Palette256,

    /// <summary>24-bit colour.</summary>
    TrueColour,
}

/// <summary>Draws a face as text.</summary>
public static class TerminalPicture
{
    /// <summary>
    /// Draws a face. Every face of one panel takes the same lines and columns at one width, so each can overwrite the last.
    /// </summary>
    /// <param name="face">What is lit.</param>
    /// <param name="colours">The colours to use.</param>
    /// <param name="maxWidth">The columns to stay within. A wider display wraps, but never in mid-character.</param>
    /// <returns>Lines that each end in a line feed.</returns>
    public static string Draw(Face face, TerminalColours colours, int maxWidth)
    {
        ArgumentNullException.ThrowIfNull(face);
        int width = Math.Max(maxWidth, TerminalWriter.BorderColumns + 1) - TerminalWriter.BorderColumns;
        var text = new StringBuilder();
        new TerminalWriter(text, colours, face.Panel).Write(TerminalLayout.Rows(face, width));
        return text.ToString();
    }
}
