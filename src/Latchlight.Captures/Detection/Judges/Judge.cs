using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Scores a replay. Detection compares readings by this, and diagnosis compares a wiring with its repairs.</summary>
internal static class Judge
{
    private const double PointsPerError = 1, PointsPerWarning = 0.25, MaxPenalty = 3;

    public static Fit Score(Replay replay)
    {
        Func<Replay, int, Fit?> scoreChip = replay.Reading.Panel.Part.Family switch
        {
            Family.Hcms => HcmsJudge.Score,
            Family.M5450 => M5450Judge.Score,
            _ => Til311Judge.Score,
        };
        Fit[] chips = [.. replay.Reading.Chips.Select(chip => scoreChip(replay, chip)).OfType<Fit>()];
        if (chips.Length == 0)
            return new(0, 0, 0, "it holds no whole write");

        // A clock that is too fast breaks several limits at once. Short frames have cost their framing already.
        double penalty = replay.Findings
            .Where(finding => finding is { Category: not FindingCategory.CaptureQuality, Code: not FindingCodes.FrameShort })
            .GroupBy(finding => finding.Category == FindingCategory.Timing ? "timing" : finding.Code)
            .Sum(same => same.Any(finding => finding.Severity == Severity.Error) ? PointsPerError : PointsPerWarning);

        // Every chip must be written properly, but one that shows something legible speaks for all.
        return chips.MinBy(fit => fit.Framing) with
        {
            Content = chips.Max(fit => fit.Content),
            Explained = chips.Max(fit => fit.Explained),
            Penalty = Math.Min(penalty, MaxPenalty),
        };
    }
}
