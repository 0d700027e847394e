namespace Latchlight.Avr.Core;

/// <summary>
/// The opcodes and cycle counts of the AVR Instruction Set Manual, for the ATmega328P's core (AVRe+, 16-bit PC).
/// </summary>
internal static class InstructionSet
{
    public const int X = 26, Y = 28, Z = 30;

    private static readonly Row[] Rows =
    [
        new("0000 11rd dddd rrrr", Op.Add, 1),
        new("0001 11rd dddd rrrr", Op.Adc, 1),
        new("1001 0110 kkdd kkkk", Op.Adiw, 2, Operands.UpperPair),
        new("0001 10rd dddd rrrr", Op.Sub, 1),
        new("0101 kkkk dddd kkkk", Op.Subi, 1, Operands.Upper),
        new("0000 10rd dddd rrrr", Op.Sbc, 1),
        new("0100 kkkk dddd kkkk", Op.Sbci, 1, Operands.Upper),
        new("1001 0111 kkdd kkkk", Op.Sbiw, 2, Operands.UpperPair),
        new("0010 00rd dddd rrrr", Op.And, 1),
        new("0111 kkkk dddd kkkk", Op.Andi, 1, Operands.Upper),
        new("0010 10rd dddd rrrr", Op.Or, 1),
        new("0110 kkkk dddd kkkk", Op.Ori, 1, Operands.Upper),
        new("0010 01rd dddd rrrr", Op.Eor, 1),
        new("1001 010d dddd 0000", Op.Com, 1),
        new("1001 010d dddd 0001", Op.Neg, 1),
        new("1001 010d dddd 0011", Op.Inc, 1),
        new("1001 010d dddd 1010", Op.Dec, 1),
        new("1001 11rd dddd rrrr", Op.Mul, 2),
        new("0000 0010 dddd rrrr", Op.Muls, 2, Operands.Upper),
        new("0000 0011 0ddd 0rrr", Op.Mulsu, 2, Operands.Upper),
        new("0000 0011 0ddd 1rrr", Op.Fmul, 2, Operands.Upper),
        new("0000 0011 1ddd 0rrr", Op.Fmuls, 2, Operands.Upper),
        new("0000 0011 1ddd 1rrr", Op.Fmulsu, 2, Operands.Upper),

        new("1100 kkkk kkkk kkkk", Op.Rjmp, 2, Operands.Relative),
        new("1001 010- ---- 110-", Op.Jmp, 3, Operands.SecondWord),
        new("1001 0100 0000 1001", Op.Ijmp, 2),
        new("1101 kkkk kkkk kkkk", Op.Rcall, 3, Operands.Relative),
        new("1001 010- ---- 111-", Op.Call, 4, Operands.SecondWord),
        new("1001 0101 0000 1001", Op.Icall, 3),
        new("1001 0101 0000 1000", Op.Ret, 4),
        new("1001 0101 0001 1000", Op.Reti, 4),
        new("0001 00rd dddd rrrr", Op.Cpse, 1),
        new("0001 01rd dddd rrrr", Op.Cp, 1),
        new("0000 01rd dddd rrrr", Op.Cpc, 1),
        new("0011 kkkk dddd kkkk", Op.Cpi, 1, Operands.Upper),
        new("1111 110d dddd 0bbb", Op.Sbrc, 1),
        new("1111 111d dddd 0bbb", Op.Sbrs, 1),
        new("1001 1001 dddd dbbb", Op.Sbic, 1, Operands.IoBit),
        new("1001 1011 dddd dbbb", Op.Sbis, 1, Operands.IoBit),
        new("1111 00kk kkkk kbbb", Op.Brbs, 1, Operands.Relative),
        new("1111 01kk kkkk kbbb", Op.Brbc, 1, Operands.Relative),

        new("0010 11rd dddd rrrr", Op.Mov, 1),
        new("0000 0001 dddd rrrr", Op.Movw, 1, Operands.Pairs),
        new("1110 kkkk dddd kkkk", Op.Ldi, 1, Operands.Upper),
        new("1001 000d dddd 0000", Op.Lds, 2, Operands.SecondWord),
        new("1001 000d dddd 1100", Op.Ldd, 2, pointer: X),
        new("1001 000d dddd 1101", Op.LdIncrement, 2, pointer: X),
        new("1001 000d dddd 1110", Op.LdDecrement, 2, pointer: X),
        new("10k0 kk0d dddd 1kkk", Op.Ldd, 2, pointer: Y),
        new("1001 000d dddd 1001", Op.LdIncrement, 2, pointer: Y),
        new("1001 000d dddd 1010", Op.LdDecrement, 2, pointer: Y),
        new("10k0 kk0d dddd 0kkk", Op.Ldd, 2, pointer: Z),
        new("1001 000d dddd 0001", Op.LdIncrement, 2, pointer: Z),
        new("1001 000d dddd 0010", Op.LdDecrement, 2, pointer: Z),
        new("1001 001d dddd 0000", Op.Sts, 2, Operands.SecondWord),
        new("1001 001d dddd 1100", Op.Std, 2, pointer: X),
        new("1001 001d dddd 1101", Op.StIncrement, 2, pointer: X),
        new("1001 001d dddd 1110", Op.StDecrement, 2, pointer: X),
        new("10k0 kk1d dddd 1kkk", Op.Std, 2, pointer: Y),
        new("1001 001d dddd 1001", Op.StIncrement, 2, pointer: Y),
        new("1001 001d dddd 1010", Op.StDecrement, 2, pointer: Y),
        new("10k0 kk1d dddd 0kkk", Op.Std, 2, pointer: Z),
        new("1001 001d dddd 0001", Op.StIncrement, 2, pointer: Z),
        new("1001 001d dddd 0010", Op.StDecrement, 2, pointer: Z),
        new("1001 0101 1100 1000", Op.Lpm, 3), // into R0
        new("1001 000d dddd 0100", Op.Lpm, 3),
        new("1001 000d dddd 0101", Op.LpmIncrement, 3),
        new("1001 0101 1110 1000", Op.Spm, 1),
        new("1011 011d dddd 1111", Op.InStatus, 1),
        new("1011 0kkd dddd kkkk", Op.In, 1, Operands.Io),
        new("1011 111d dddd 1111", Op.OutStatus, 1),
        new("1011 1kkd dddd kkkk", Op.Out, 1, Operands.Io),
        new("1001 001d dddd 1111", Op.Push, 2),
        new("1001 000d dddd 1111", Op.Pop, 2),

        new("1001 1010 dddd dbbb", Op.Sbi, 2, Operands.IoBit),
        new("1001 1000 dddd dbbb", Op.Cbi, 2, Operands.IoBit),
        new("1001 010d dddd 0110", Op.Lsr, 1),
        new("1001 010d dddd 0111", Op.Ror, 1),
        new("1001 010d dddd 0101", Op.Asr, 1),
        new("1001 010d dddd 0010", Op.Swap, 1),
        new("1001 0100 0bbb 1000", Op.Bset, 1),
        new("1001 0100 1bbb 1000", Op.Bclr, 1),
        new("1111 101d dddd 0bbb", Op.Bst, 1),
        new("1111 100d dddd 0bbb", Op.Bld, 1),

        new("0000 0000 0000 0000", Op.Nop, 1),
        new("1001 0101 1000 1000", Op.Sleep, 1),
        new("1001 0101 1010 1000", Op.Wdr, 1),
        new("1001 0101 1001 1000", Op.Nop, 1), // BREAK, with no debugger attached
    ];

    /// <summary>How an opcode's fields become operands.</summary>
    private enum Operands
    {
        /// <summary>As they stand.</summary>
        Plain,

        /// <summary>Registers count from R16.</summary>
        Upper,

        /// <summary>Registers are pairs, counted from R1:R0.</summary>
        Pairs,

        /// <summary>The register is a pair, counted from R25:R24.</summary>
        UpperPair,

        /// <summary>The field k is a signed distance from the next instruction.</summary>
        Relative,

        /// <summary>An address follows the opcode.</summary>
        SecondWord,

        /// <summary>The field k is an I/O address.</summary>
        Io,

        /// <summary>The field d is an I/O address.</summary>
        IoBit,
    }

    /// <summary>Decodes the instruction at a word address.</summary>
    public static Instruction Decode(ReadOnlySpan<byte> flash, int address)
    {
        int opcode = WordAt(flash, address);
        if (Find(opcode) is not { } row)
            return default;

        int d = row.Field('d', opcode);
        int r = row.Pointer + row.Field('r', opcode);
        int k = row.Field('k', opcode);
        if (row.Width('b') > 0)
            r = 1 << row.Field('b', opcode);
        if (row.Op is Op.Cpse or Op.Sbrc or Op.Sbrs or Op.Sbic or Op.Sbis)
            k = LengthAt(flash, address + 1);

        (d, r, k) = row.Operands switch
        {
            Operands.Upper => (16 + d, 16 + r, k),
            Operands.Pairs => (2 * d, 2 * r, k),
            Operands.UpperPair => (24 + (2 * d), r, k),
            Operands.Relative => (d, r, (address + 1 + SignExtend(k, row.Width('k'))) & MemoryMap.LastFlashWord),
            Operands.SecondWord => (d, r, WordAt(flash, address + 1)),
            Operands.Io => (d, r, MemoryMap.IoStart + k),
            Operands.IoBit => (MemoryMap.IoStart + d, r, k),
            _ => (d, r, k),
        };
        Op op = row.Op is Op.Rjmp or Op.Jmp && k == address ? Op.JumpToSelf : row.Op;
        return new(op, row.Cycles, (byte)d, (byte)r, (ushort)k);
    }

    /// <summary>The number of words in the instruction at a word address.</summary>
    public static int LengthAt(ReadOnlySpan<byte> flash, int address) =>
        Find(WordAt(flash, address))?.Operands == Operands.SecondWord ? 2 : 1;

    public static int WordAt(ReadOnlySpan<byte> flash, int address)
    {
        int offset = 2 * (address & MemoryMap.LastFlashWord);
        return flash[offset] | (flash[offset + 1] << 8);
    }

    private static int SignExtend(int value, int bits) => value << (32 - bits) >> (32 - bits);

    private static Row? Find(int opcode)
    {
        foreach (Row row in Rows)
        {
            if (row.Matches(opcode))
                return row;
        }

        return null;
    }

    /// <summary>One opcode. In its pattern 0 and 1 are fixed bits, a letter is a bit of a field, and a dash is ignored.</summary>
    private sealed class Row(string pattern, Op op, byte cycles, Operands operands = Operands.Plain, int pointer = 0)
    {
        private readonly int _zeros = MaskOf(pattern, '0');
        private readonly int _ones = MaskOf(pattern, '1');

        public Op Op => op;

        public byte Cycles => cycles;

        public Operands Operands => operands;

        public int Pointer => pointer;

        public bool Matches(int opcode) => (opcode & (_zeros | _ones)) == _ones;

        public int Width(char letter) => pattern.AsSpan().Count(letter);

        public int Field(char letter, int opcode)
        {
            int mask = MaskOf(pattern, letter);
            int value = 0;
            for (int bit = 15; bit >= 0; bit--)
            {
                if (((mask >> bit) & 1) != 0)
                    value = (value << 1) | ((opcode >> bit) & 1);
            }

            return value;
        }

        private static int MaskOf(string pattern, char symbol)
        {
            int mask = 0;
            foreach (char character in pattern)
            {
                if (character != ' ')
                    mask = (mask << 1) | (character == symbol ? 1 : 0);
            }

            return mask;
        }
    }
}
