namespace Latchlight.Drivers;

/// <summary>A PWM output of this machine: chip 0 and channel 1 are <c>/sys/class/pwm/pwmchip0/pwm1</c>.</summary>
/// <param name="Chip">The number of the PWM chip.</param>
/// <param name="Channel">The number of the channel on that chip.</param>
public readonly record struct PwmAddress(int Chip, int Channel);
