namespace Latchlight.Cli.Workbench;

/// <summary>A request that is turned down with a status of its own. Any other mistake of a caller's is a 400.</summary>
internal sealed class RefusalException(int status, string cause) : Exception(cause)
{
    public int Status => status;
}
