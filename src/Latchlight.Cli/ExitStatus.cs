namespace Latchlight.Cli;

internal static class ExitStatus
{
    public const int Done = 0;

    /// <summary>Done, with an error-level finding.</summary>
    public const int Faulty = 1;

    /// <summary>A wrong call, unreadable input or missing hardware.</summary>
    public const int Refused = 2;

    /// <summary>A bug in Latchlight. The number is EX_SOFTWARE of sysexits.h.</summary>
    public const int InternalError = 70;

    /// <summary>What a shell reports for a program that Ctrl-C ended.</summary>
    public const int Interrupted = 130;

    public static int Of(IEnumerable<Finding> findings) =>
        findings.Any(finding => finding.Severity == Severity.Error) ? Faulty : Done;
}
