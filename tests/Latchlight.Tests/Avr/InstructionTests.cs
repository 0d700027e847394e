using Latchlight.Avr;
using Latchlight.Avr.Core;

namespace Latchlight.Tests.Avr;

/// <summary>
/// Flags by the Boolean formulas of the AVR Instruction Set Manual, and cycles by its tables. No outside tool is needed.
/// </summary>
public sealed class InstructionTests
{
    private const int C = 1, Z = 2, N = 4, V = 8, S = 16, H = 32;

    /// <summary>Each works on R16 and R17.</summary>
    private static readonly Dictionary<string, (ushort Opcode, Formula Manual)> Operations = new()
    {
        ["ADD"] = (0x0F01, (d, r, _) => Sum(d, r, d + r)),
        ["ADC"] = (0x1F01, (d, r, old) => Sum(d, r, d + r + (old & C))),
        ["SUB"] = (0x1B01, (d, r, _) => Difference(d, r, d - r)),
        ["SBC"] = (0x0B01, (d, r, old) => Difference(d, r, d - r - (old & C))),
        ["AND"] = (0x2301, (d, r, old) => (d & r, old & (H | C))),
        ["EOR"] = (0x2701, (d, r, old) => (d ^ r, old & (H | C))),
        ["OR"] = (0x2B01, (d, r, old) => (d | r, old & (H | C))),
        ["COM"] = (0x9500, (d, _, old) => (0xFF - d, (old & H) | C)),
        ["NEG"] = (0x9501, (d, _, _) => (-d, Flag(H, -d | d, 3) | (d == 0x80 ? V : 0) | (d != 0 ? C : 0))),
        ["INC"] = (0x9503, (d, _, old) => (d + 1, (old & (H | C)) | (d == 0x7F ? V : 0))),
        ["DEC"] = (0x950A, (d, _, old) => (d - 1, (old & (H | C)) | (d == 0x80 ? V : 0))),
        ["ASR"] = (0x9505, (d, _, old) => Shifted(d, d & 0x80, old)),
        ["LSR"] = (0x9506, (d, _, old) => Shifted(d, 0, old)),
        ["ROR"] = (0x9507, (d, _, old) => Shifted(d, (old & C) << 7, old)),
    };

    /// <summary>Gives the result, and the flags H, V and C.</summary>
    private delegate (int Result, int Flags) Formula(int d, int r, int oldFlags);

    public static TheoryData<string> Mnemonics => [.. Operations.Keys];

    [Theory]
    [MemberData(nameof(Mnemonics))]
    public void Every_pair_of_operands_gives_the_manuals_result_and_flags(string mnemonic)
    {
        (ushort opcode, Formula manual) = Operations[mnemonic];
        var machine = new Machine(Images.Of(0xBF2F, opcode, 0xCFFD), 16_000_000); // OUT SREG, R18; the operation; RJMP back
        Cpu cpu = machine.Cpu;
        for (int input = 0; input < 1 << 17; input++)
        {
            int d = cpu.Data[16] = (byte)input;
            int r = cpu.Data[17] = (byte)(input >> 8);
            int old = cpu.Data[18] = (byte)(input >> 16 == 0 ? 0 : 0x3F);
            machine.RunUntil(cpu.Cycle + 4);

            (int result, int flags) = manual(d, r, old);
            bool isZero = (byte)result == 0 && (mnemonic != "SBC" || (old & Z) != 0);
            flags |= (isZero ? Z : 0) | Flag(N, result, 7) | Flag(S, (result >> 7) ^ (flags / V), 0);
            if (cpu.Data[16] != (byte)result || cpu.Status != flags)
                Assert.Fail($"{d:X2}, {r:X2}, SREG {old:X2} gave {(cpu.Data[16], cpu.Status)}, not {((byte)result, flags)}");
        }
    }

    [Theory]
    [InlineData("ADIW", 2, 1, 0x9601)]
    [InlineData("MUL", 2, 1, 0x9C00)]
    [InlineData("RJMP", 2, 6, 0xC005)]
    [InlineData("JMP", 3, 9, 0x940C, 9)]
    [InlineData("RCALL", 3, 6, 0xD005)]
    [InlineData("ICALL", 3, 0, 0x9509)]
    [InlineData("CALL", 4, 9, 0x940E, 9)]
    [InlineData("RET", 4, 0, 0x9508)]
    [InlineData("BREQ, not taken", 1, 1, 0xF029)]
    [InlineData("BRNE, taken", 2, 6, 0xF429)]
    [InlineData("SBRS, no skip", 1, 1, 0xFE00)]
    [InlineData("CPSE over one word", 2, 2, 0x1000, 0)]
    [InlineData("SBIC over two words", 3, 3, 0x99F0, 0x9000, 0x100)]
    [InlineData("LDS", 2, 2, 0x9000, 0x100)]
    [InlineData("ST X+", 2, 1, 0x920D)]
    [InlineData("LPM", 3, 1, 0x95C8)]
    [InlineData("PUSH", 2, 1, 0x920F)]
    [InlineData("SBI", 2, 1, 0x9AF0)]
    [InlineData("OUT", 1, 1, 0xBA0E)]
    public void An_instruction_takes_the_manuals_cycles(string name, int cycles, int nextAddress, params int[] words)
    {
        var machine = new Machine(Images.Of([.. words.Select(word => (ushort)word)]), 16_000_000);
        machine.RunUntil(1);
        Assert.Equal((name, cycles, nextAddress), (name, machine.Cpu.Cycle, machine.Cpu.ProgramCounter));
    }

    [Fact]
    public void A_pin_changes_in_the_last_cycle_of_the_instruction_that_writes_it()
    {
        // SBI DDRB, 0; SBI PORTB, 0; OUT PORTB, R0; SBI PORTB, 0
        var chip = new Atmega328P(Images.Of(0x9A20, 0x9A28, 0xB805, 0x9A28));
        List<PinChange> changes = [];
        chip.PinsChanged += changes.Add;
        chip.RunUntil(7);
        Assert.Equal([4, 5, 7], changes.EdgesOf(8));
    }

    private static int Flag(int flag, int value, int bit) => ((value >> bit) & 1) * flag;

    private static (int, int) Sum(int d, int r, int result)
    {
        int carries = (d & r) | (r & ~result) | (~result & d);
        return (result, Flag(H, carries, 3) | Flag(C, carries, 7) | Flag(V, (d & r & ~result) | (~d & ~r & result), 7));
    }

    private static (int, int) Difference(int d, int r, int result)
    {
        int borrows = (~d & r) | (r & result) | (result & ~d);
        return (result, Flag(H, borrows, 3) | Flag(C, borrows, 7) | Flag(V, (d & ~r & ~result) | (~d & r & result), 7));
    }

    private static (int, int) Shifted(int d, int top, int old) =>
        ((d >> 1) | top, (old & H) | Flag(C, d, 0) | Flag(V, d ^ (top >> 7), 0));
}
