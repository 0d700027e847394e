namespace Latchlight.Captures;

/// <summary>The stretch of time that was read.</summary>
/// <param name="Start">The capture's first moment, which may be negative.</param>
/// <param name="End">The capture's last moment, or how far reading had got when the handler stopped it.</param>
/// <param name="IsCutOff">Whether the file ends in mid-write.</param>
public readonly record struct CaptureSpan(PinTime Start, PinTime End, bool IsCutOff);
