using System.Text;
using Latchlight.Pictures;

namespace Latchlight.Cli.Output;

/// <summary>Findings for a person to read.</summary>
internal static class FindingsText
{
    private const int LongestLine = 100;

    /// <param name="terminal">Where to write.</param>
    /// <param name="findings">The findings, gravest first.</param>
    /// <param name="hasTimes">False for the findings of a design, which happen at no time.</param>
    public static void Write(Terminal terminal, IEnumerable<Finding> findings, bool hasTimes = true)
    {
        foreach (Finding finding in findings)
        {
            string severity = finding.Severity == Severity.Error ? "error" : "warning";
            if (terminal.Colours != TerminalColours.None)
                severity = $"\e[1;{(finding.Severity == Severity.Error ? 31 : 33)}m{severity}\e[0m";
            string pin = finding.Pin is null ? "" : $" on {finding.Pin}";
            string when = !hasTimes
                ? ""
                : finding.Count > 1 ? $", {finding.Count} times from {finding.Time}" : $", at {finding.Time}";
            terminal.Out.WriteLine($"\n{severity} {finding.Code}{pin}{when}\n{Wrap(terminal, finding.Message, "  ")}");
        }
    }

    /// <summary>Breaks a paragraph into lines that are easy to read.</summary>
    public static string Wrap(Terminal terminal, string paragraph, string indent = "")
    {
        var text = new StringBuilder(indent);
        int lineStart = 0, width = Math.Min(terminal.Width - 1, LongestLine);
        foreach (string word in Printable.Of(paragraph).Split(' '))
        {
            bool isFirst = text.Length - lineStart == indent.Length;
            if (!isFirst && text.Length - lineStart + word.Length >= width)
                lineStart = text.Append('\n').Append(indent).Length - indent.Length;
            else if (!isFirst)
                text.Append(' ');
            text.Append(word);
        }

        return text.ToString();
    }
}
