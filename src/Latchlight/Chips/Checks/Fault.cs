namespace Latchlight.Chips;

/// <summary>Makes the finding for a fault that is not counted, but judged from the whole of the traffic.</summary>
internal static class Fault
{
    public static Finding Error(string code, long time, string message, string? pin = null) =>
        new(code, Severity.Error, message) { Time = new(time), Pin = pin };

    public static Finding Warning(string code, long time, string message, string? pin = null) =>
        new(code, Severity.Warning, message) { Time = new(time), Pin = pin };
}
