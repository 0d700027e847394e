using System.CommandLine;
using Latchlight.Parts;

namespace Latchlight.Cli.Commands;

internal static class CircuitPanel
{
    /// <summary>
    /// The display whose circuit is to be checked or wired. The part is never assumed, and a bare chip is given no digits.
    /// </summary>
    public static Panel PanelToCheck(this DisplayOptions options, ParseResult call)
    {
        Board? board = options.Board(call);
        Part part = options.Part(call) ?? board?.Chip
            ?? throw new UsageException("--part is missing. Give one, as in --part HCMS-3916; 'latchlight parts' lists them.");
        int count = options.Count(call) ?? 1;

        // Chips with no ENABLE cannot share their DATA, so each gets a line of its own.
        return Panel.FromRoles(part, count, Panel.MaxCount(part) == 1 ? ["data1"] : []).With(options.Lines(call), board);
    }
}
