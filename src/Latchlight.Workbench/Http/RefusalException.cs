namespace Latchlight.Workbench;

/// <summary>A request that the server turns down, with the status to answer it with.</summary>
internal class RefusalException(int status, string cause, Exception? innerException = null) : Exception(cause, innerException)
{
    public int Status => status;
}

/// <summary>A request is malformed, or one of its values is wrong.</summary>
internal sealed class BadRequestException(string cause, Exception? innerException = null)
    : RefusalException(400, cause, innerException)
{
    /// <summary>The key whose value is wrong.</summary>
    public string? Key { get; init; }

    /// <summary>What the value must be, such as "a number from 0 to 1". The page words its own message from this.</summary>
    public string? Wanted { get; init; }
}
