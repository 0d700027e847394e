using Latchlight.Avr.Core;

namespace Latchlight.Avr.Files;

/// <summary>The flash and the EEPROM, as a file fills them.</summary>
internal sealed class MemoryImage
{
    // The GNU tools give each memory a range in one address space. Fuses and signatures follow the EEPROM.
    private const long RamOffset = 0x80_0000, EepromOffset = 0x81_0000, AvrSpaceEnd = 0x100_0000;

    // A bootloader is never run, so its flaws do not matter: Debian's build of Optiboot overlaps itself and overhangs the flash.
    private const int BootSectionStart = 0x7000, MaxBootloaderOverhang = 256;

    public MemoryImage()
    {
        Array.Fill(Flash, MemoryMap.Erased);
        Array.Fill(Eeprom, MemoryMap.Erased);
    }

    public byte[] Flash { get; } = new byte[MemoryMap.FlashBytes];

    public byte[] Eeprom { get; } = new byte[MemoryMap.EepromBytes];

    /// <summary>Whether the file has code or data at addresses beyond this chip's.</summary>
    public bool IsTooLarge { get; private set; }

    /// <returns>False if the bytes contradict what an earlier part of the file put there.</returns>
    public bool Write(long address, ReadOnlySpan<byte> bytes)
    {
        if (address + bytes.Length <= Flash.Length + MaxBootloaderOverhang)
        {
            int start = (int)Math.Min(address, Flash.Length);
            int length = Math.Min(bytes.Length, Flash.Length - start);
            return Fill(Flash.AsSpan(start, length), bytes[..length]) || start >= BootSectionStart;
        }

        if (address >= EepromOffset && address + bytes.Length <= EepromOffset + Eeprom.Length)
            return Fill(Eeprom.AsSpan((int)(address - EepromOffset), bytes.Length), bytes);
        IsTooLarge |= !bytes.IsEmpty && address is < RamOffset or >= AvrSpaceEnd;
        return true;
    }

    private static bool Fill(Span<byte> memory, ReadOnlySpan<byte> bytes)
    {
        bool agrees = !memory.ContainsAnyExcept(MemoryMap.Erased) || memory.SequenceEqual(bytes);
        bytes.CopyTo(memory);
        return agrees;
    }
}
