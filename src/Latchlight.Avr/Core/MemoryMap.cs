namespace Latchlight.Avr.Core;

/// <summary>Sizes and addresses from the ATmega328P datasheet, "AVR Memories".</summary>
internal static class MemoryMap
{
    public const int FlashBytes = 32 * 1024;
    public const int FlashWords = FlashBytes / 2;
    public const int LastFlashWord = FlashWords - 1;
    public const int EepromBytes = 1024;

    /// <summary>The 32 working registers come first in the data space, and the I/O registers follow them.</summary>
    public const int IoStart = 0x20;

    public const int RamStart = 0x100;
    public const int RamBytes = 2048;
    public const int RamEnd = RamStart + RamBytes - 1;

    public const int StackPointerLow = 0x5D;
    public const int StackPointerHigh = 0x5E;
    public const int Status = 0x5F;

    /// <summary>What a byte of flash or EEPROM holds until it is programmed.</summary>
    public const byte Erased = 0xFF;
}
