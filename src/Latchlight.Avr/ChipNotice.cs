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
/// <param name="Kind">What it is about.</param>
/// <param name="Message">What happened and, for a fault, what to look for.</param>
/// <param name="Cycle">When it first happened.</param>
/// <param name="Source">The line of source that was running then, as in <c>clock.ino:42</c>, if the firmware tells.</param>
/// <param name="Count">How often it happened.</param>
public sealed record ChipNotice(NoticeKind Kind, string Message, long Cycle, string? Source, long Count);
