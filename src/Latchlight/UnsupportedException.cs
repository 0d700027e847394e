namespace Latchlight;

/// <summary>The part, its wiring or the link to it cannot do what was asked.</summary>
/// <param name="atFault">The setting whose value is wrong.</param>
/// <param name="message">What is wrong, and the next step.</param>
/// <param name="innerException">The failure that revealed the fault.</param>
public sealed class UnsupportedException(Setting atFault, string message, Exception? innerException = null)
    : NotSupportedException(message, innerException), IUserError
{
    /// <inheritdoc/>
    public Setting AtFault => atFault;

    /// <inheritdoc/>
    public Setting Remedy { get; init; }
}
