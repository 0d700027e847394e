namespace Latchlight.Chips;

/// <summary>How often something happened, and when it first did.</summary>
internal class Occurrences
{
    public long Count { get; private set; }

    /// <summary>The first time, in picoseconds.</summary>
    public long First { get; private set; }

    /// <summary>Counts one more. True the first time.</summary>
    public bool Add(long time)
    {
        if (Count++ > 0)
            return false;
        First = time;
        return true;
    }

    public void Clear() => Count = 0;

    /// <summary>These occurrences as a finding, or null if there are none.</summary>
    public Finding? As(string code, Severity severity, string message, string? pin = null) =>
        Count == 0 ? null : new(code, severity, message) { Time = new(First), Count = Count, Pin = pin };
}

/// <summary>How often something happened, with the details of the first time.</summary>
internal sealed class Occurrences<TDetails> : Occurrences
    where TDetails : struct
{
    public TDetails Details { get; private set; }

    public void Add(long time, TDetails details)
    {
        if (Add(time))
            Details = details;
    }
}
