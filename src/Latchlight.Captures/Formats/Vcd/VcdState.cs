namespace Latchlight.Captures.Formats.Vcd;

/// <summary>What one chunk of a VCD's body leaves for the next.</summary>
/// <param name="Ticks">The present time, or <see cref="NoTime"/> before the first timestamp.</param>
/// <param name="IsInRemark">Whether a <c>$comment</c> or the like is open.</param>
/// <param name="IsInReading">Whether the rest of the line belongs to a <see cref="SigrokReading"/>.</param>
/// <param name="Value">The digits of a value whose code is still to come.</param>
internal readonly record struct VcdState(long Ticks, bool IsInRemark = false, bool IsInReading = false, byte[]? Value = null)
{
    public const long NoTime = -1;

    public bool IsBetweenCommands => !IsInRemark && !IsInReading && Value is null;
}

/// <summary>A token that cannot be read.</summary>
/// <param name="Cause">What is wrong with it.</param>
/// <param name="MayBeCut">Whether a writer that was stopped within the token could have left it so.</param>
/// <param name="IsShortTime">
/// Whether it is a timestamp with fewer digits than the one before, the usual look of such a cut.
/// </param>
internal sealed record VcdFault(string Cause, bool MayBeCut = true, bool IsShortTime = false);
