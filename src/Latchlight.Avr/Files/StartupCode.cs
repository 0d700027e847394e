using Latchlight.Avr.Core;

namespace Latchlight.Avr.Files;

/// <summary>
/// Reads what a HEX file does not state from the C library's start-up code, which is the same in every program.
/// </summary>
internal static class StartupCode
{
    private const int MaxInstructions = 64;
    private const int Atmega168RamEnd = 0x4FF;

    // The ATmega328PB, which some Nanos have, only adds to this chip.
    private const int Vectors = 26, Atmega328PBVectors = 45;

    /// <exception cref="FirmwareException">There is no program, or it was built for another chip.</exception>
    public static void CheckChip(MemoryImage memory)
    {
        ReadOnlySpan<byte> flash = memory.Flash;

        // An ARM begins with its stack's address, in RAM at 0x2000_0000, and then an odd code address.
        if (flash is [_, _, < 0x10, 0x20, byte entry, _, _, 0, ..] && entry % 2 == 1)
            throw Refusals.OtherChip("an ARM board");

        // The ATmega168 is the same chip with less memory.
        int? ramEnd = FindRamEnd(flash);
        if (ramEnd is not (null or MemoryMap.RamEnd or Atmega168RamEnd))
        {
            throw Refusals.OtherChip(ramEnd switch
            {
                0x21FF => "a Mega (ATmega2560 or 1280)",
                0x0AFF => "a Leonardo or Micro (ATmega32U4)",
                0x3FFF => "a newer AVR, such as a Nano Every's",
                _ => $"another AVR, whose RAM ends at 0x{ramEnd:X4}",
            });
        }

        if (HasOneWordVectors(flash))
            throw Refusals.OtherChip("a smaller AVR, such as an ATtiny or an ATmega8");
        if (ramEnd is not null && CountLongJumps(flash) is > Vectors and not Atmega328PBVectors and int vectors)
            throw Refusals.OtherChip($"another AVR, which has {vectors} interrupt vectors");
        if (memory.IsTooLarge)
            throw Refusals.OtherChip("a chip with more than 32 KiB of flash");
        if (!flash.ContainsAnyExcept(MemoryMap.Erased))
            throw Refusals.Unusable("it holds no program.");
        if (InstructionSet.WordAt(flash, 0) == 0xFFFF)
            throw Refusals.Unusable("it has no program at address 0, so it is a bootloader alone, or firmware for another chip.");
    }

    /// <summary>
    /// Where the loops that initialise and clear the global variables stop. The start of the RAM, if there are none.
    /// </summary>
    public static int FindVariablesEnd(ReadOnlySpan<byte> flash)
    {
        Instruction[] code = Read(flash);
        int[] constants = new int[32];
        int end = MemoryMap.RamStart;
        for (int index = 0; index < code.Length; index++)
        {
            if (code[index].Op == Op.Ldi)
                constants[code[index].D] = code[index].K;
            if (code.AsSpan(index) is [{ Op: Op.StIncrement }, { Op: Op.Cpi, D: InstructionSet.X } low, { Op: Op.Cpc } high, ..])
                end = Math.Max(end, (constants[high.R] << 8) | low.K);
        }

        return end <= MemoryMap.RamEnd ? end : MemoryMap.RamStart;
    }

    /// <summary>The address at which the program puts its stack, just after it has cleared R1 and SREG.</summary>
    private static int? FindRamEnd(ReadOnlySpan<byte> flash)
    {
        if (Read(flash) is not [{ Op: Op.Eor }, { Op: Op.OutStatus }, { Op: Op.Ldi, D: InstructionSet.Y } low, .. var rest])
            return null;
        Instruction high = rest.Take(2).FirstOrDefault(each => each is { Op: Op.Ldi, D: InstructionSet.Y + 1 });
        return (high.K << 8) | low.K;
    }

    private static int CountLongJumps(ReadOnlySpan<byte> flash)
    {
        // PROGMEM data follows the vectors. Match only JMP into the first 128 KiB, which data is unlikely to imitate.
        const int JumpOpcode = 0x940C;
        int count = 0;
        while (count < MaxInstructions && InstructionSet.WordAt(flash, 2 * count) == JumpOpcode)
            count++;
        return count;
    }

    /// <summary>
    /// This chip's vectors are two words apart. Chips with up to 8 KiB of flash have a short jump in every word.
    /// </summary>
    private static bool HasOneWordVectors(ReadOnlySpan<byte> flash)
    {
        for (int address = 0; address < 8; address++)
        {
            if (InstructionSet.Decode(flash, address).Op != Op.Rjmp)
                return false;
        }

        return Read(flash) is [{ Op: Op.Eor }, { Op: Op.OutStatus }, ..];
    }

    /// <summary>The instructions from the reset vector's target until the first call.</summary>
    private static Instruction[] Read(ReadOnlySpan<byte> flash)
    {
        if (InstructionSet.Decode(flash, 0) is not { Op: Op.Rjmp or Op.Jmp } reset)
            return [];
        List<Instruction> code = [];
        for (int address = reset.K; code.Count < MaxInstructions; address += InstructionSet.LengthAt(flash, address))
        {
            code.Add(InstructionSet.Decode(flash, address));
            if (code[^1].Op is Op.Call or Op.Rcall)
                break;
        }

        return [.. code];
    }
}
