namespace Latchlight.Drivers;

/// <summary>How a program reaches a board's GPIO lines.</summary>
public enum GpioAccess
{
    /// <summary>The registers on a Raspberry Pi up to the 4, and otherwise whichever libgpiod is installed.</summary>
    Automatic,

    /// <summary>The registers of a Raspberry Pi up to the 4, through <c>/dev/gpiomem</c>.</summary>
    Registers,

    /// <summary>Version 1 of libgpiod.</summary>
    LibGpiod1,

    /// <summary>Version 2 of libgpiod.</summary>
    LibGpiod2,
}
