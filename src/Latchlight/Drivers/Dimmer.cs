using System.Device.Pwm;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>A PWM output on BLANK, or on an M5450's brightness pin: either a channel, or a line of the transport.</summary>
internal sealed class Dimmer(PinPort port, PwmChannel? channel, int? line)
{
    /// <summary>The dimmer that the options name, or null if they name none.</summary>
    /// <exception cref="SettingException">The line has no PWM, or is wired to another pin.</exception>
    public static Dimmer? Of(PinPort port, DriverOptions options)
    {
        if (options.Dimmer is not null)
            return new(port, options.Dimmer, line: null);
        if (options.DimmerLine is not { } line)
            return null;

        string name = port.Transport.NameOf(line);
        if (!port.Transport.HasPwm(line))
            throw new SettingException(Setting.Pwm, $"{name} has no PWM. On an Arduino, use a pin that is marked with ~.");
        return port.Wiring.WiredPins.FirstOrDefault(pin => port.Wiring.LineOf(pin) == line) switch
        {
            null => new(port, channel: null, line),

            // The driver already controls this line: a TIL311's pulses it, and an HCMS's dims by its control word.
            { Kind: PinKind.Blank } => null,
            var pin => throw new SettingException(Setting.Pwm, $"{name} is given twice, for {pin} and for PWM. Use another pin."),
        };
    }

    /// <summary>BLANK darkens the display while it is high. An M5450's brightness pin lights it while it is high.</summary>
    public static double DutyOf(Panel panel, double brightness) =>
        panel.Pins.Any(pin => pin.Kind == PinKind.Blank) ? 1 - brightness : brightness;

    /// <summary>Opens a line of the transport at full brightness. A channel is left as the caller set it.</summary>
    public void Open()
    {
        if (line is not null)
            port.Transport.OpenOutput(line.Value, level: DutyOf(port.Wiring.Panel, brightness: 1) == 1);
    }

    public void Set(double brightness)
    {
        double duty = DutyOf(port.Wiring.Panel, brightness);
        if (line is not null)
            port.Transport.WritePwm(line.Value, duty);
        channel?.DutyCycle = duty;
        channel?.Start();
    }
}
