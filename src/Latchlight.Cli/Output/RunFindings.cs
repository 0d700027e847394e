using Latchlight.Power;

namespace Latchlight.Cli.Output;

internal static class RunFindings
{
    /// <summary>The findings of a run's traffic and of its power, most severe first.</summary>
    public static IReadOnlyList<Finding> Join(IReadOnlyList<Finding> traffic, PowerRun? power) =>
        power is null ? traffic : [.. traffic.Concat(power.Findings).OrderByDescending(finding => finding.Severity)];
}
