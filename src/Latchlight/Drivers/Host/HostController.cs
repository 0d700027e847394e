using System.Device.Gpio;

namespace Latchlight.Drivers;

/// <summary>A controller of this machine's lines, which knows the ways of the driver under it.</summary>
internal sealed class HostController(GpioDriver driver, GpioAccess access) : GpioController(driver)
{
    /// <summary>Opens a line as an output that never has the other level.</summary>
    /// <param name="line">The line.</param>
    /// <param name="level">Its first level.</param>
    /// <param name="isPulled">Whether the pad's resistor should keep that level once the line is released.</param>
    public void OpenOutput(int line, bool level, bool isPulled)
    {
        try
        {
            OpenPin(line);
            if (isPulled && access != GpioAccess.Registers)
                TryPull(line, level ? PinMode.InputPullUp : PinMode.InputPullDown);

            // Version 2's driver goes low when it is given the mode, but a write to an input sets mode and level at once.
            if (access == GpioAccess.LibGpiod2)
                Write([new PinValuePair(line, level)]);
            else
                OpenPin(line, PinMode.Output, level);
        }
        catch (IOException error)
        {
            throw new IOException($"Line {line} cannot be made an output: {error.Message} Check it with: gpioinfo", error);
        }
    }

    /// <summary>
    /// Returns when the last write has reached the pin. A register write is only posted, and a read queues behind it.
    /// </summary>
    public void AwaitWrite(int line)
    {
        if (access == GpioAccess.Registers)
            Read([new PinValuePair(line, default)]);
    }

    /// <summary>
    /// A kernel may turn a released line into an input, and a RESET or a strobe that then sinks changes the picture. A pad keeps
    /// its resistor, which is set now because doing so at the end would itself release the line.
    /// </summary>
    private void TryPull(int line, PinMode pull)
    {
        try
        {
            if (IsPinModeSupported(line, pull))
                SetPinMode(line, pull);
        }
        catch (IOException)
        {
            // The chip has no resistors, or the kernel is older than 5.5.
        }
    }
}
