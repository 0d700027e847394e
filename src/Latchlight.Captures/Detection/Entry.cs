namespace Latchlight.Captures.Detection;

/// <summary>A reading that takes part in the <see cref="Contest"/>, with its score.</summary>
/// <param name="Proposer">Who proposed the reading.</param>
/// <param name="Reading">The reading.</param>
/// <param name="Fit">How its replay fits.</param>
/// <param name="Points">Its points in all.</param>
/// <param name="Objection">Why it cannot win whatever its points, as the end of a sentence that begins "but".</param>
/// <param name="IsForced">Whether the user's hints let it win with too few points.</param>
internal sealed record Entry(Proposer Proposer, Reading Reading, Fit Fit, double Points, string? Objection, bool IsForced)
{
    public Entry Plus(double points) => this with { Points = Points + points };
}
