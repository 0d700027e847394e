namespace Latchlight.Captures.Formats.Vcd;

/// <summary>What a VCD declares before its first change.</summary>
/// <param name="Channels">Each bit of each variable.</param>
/// <param name="Codes">The identifier codes.</param>
/// <param name="FirstSignals">
/// For each code, the signal of a value's last digit; the digits to its left follow. One more entry ends the last code's run.
/// </param>
/// <param name="Clock">What the times mean.</param>
/// <param name="BodyOffset">Where the changes begin, in bytes of text.</param>
/// <param name="BodyLine">The line on which they begin.</param>
internal sealed record VcdHeader(
    IReadOnlyList<Channel> Channels, VcdCodes Codes, int[] FirstSignals, CaptureClock Clock, long BodyOffset, long BodyLine)
{
    /// <summary>Whether <c>$enddefinitions</c> ended the header. Migen leaves it out.</summary>
    public bool HasEnd { get; init; }

    /// <summary>Says which words were skipped, if any were.</summary>
    public string? Note { get; init; }
}
