namespace Latchlight.Avr;

/// <summary>What a <see cref="ChipNotice"/> is about.</summary>
public enum NoticeKind
{
    /// <summary>The firmware used something that is not simulated, so a real board may behave differently.</summary>
    Note,

    /// <summary>The firmware used a peripheral in a way that loses data, or that works only by luck.</summary>
    Hazard,

    /// <summary>The firmware started again from its beginning, which it may have intended.</summary>
    Restart,

    /// <summary>The firmware ran something that is not code, wrote outside the RAM, or lacks an interrupt's handler.</summary>
    Crash,

    /// <summary>The stack grew into the global variables.</summary>
    StackOverflow,
}

/// <summary>Something about a run that the firmware's author should know. Each topic is noticed once, and then counted.</summary>
public sealed class ChipNotice
{
    internal ChipNotice(NoticeKind kind, string message, long cycle, string? source)
    {
        Kind = kind;
        Message = message;
        Cycle = cycle;
        Source = source;
    }

    /// <summary>What the notice is about.</summary>
    public NoticeKind Kind { get; }

    /// <summary>What happened and, for a fault, what to look for.</summary>
    public string Message { get; }

    /// <summary>The clock cycle at which it first happened.</summary>
    public long Cycle { get; }

    /// <summary>The line of source that was running then, as in <c>clock.ino:42</c>. Null if that is not known.</summary>
    public string? Source { get; }

    /// <summary>How often it has happened. The count rises as the chip runs on.</summary>
    public long Count { get; internal set; } = 1;
}
