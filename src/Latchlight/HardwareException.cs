namespace Latchlight;

/// <summary>The host's GPIO, SPI, PWM or serial port is missing, busy or has stopped working.</summary>
/// <param name="atFault">The setting whose value is wrong.</param>
/// <param name="message">What is wrong, and the next step.</param>
/// <param name="innerException">The failure that revealed the fault.</param>
public sealed class HardwareException(Setting atFault, string message, Exception? innerException = null)
    : IOException(message, innerException), IUserError
{
    /// <inheritdoc/>
    public Setting AtFault => atFault;

    /// <inheritdoc/>
    public Setting Remedy { get; init; }
}
