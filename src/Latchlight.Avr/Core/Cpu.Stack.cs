using System.Runtime.CompilerServices;

namespace Latchlight.Avr.Core;

// The stack, with a guard against overflow and a record of which of its bytes are return addresses.
internal sealed partial class Cpu
{
    private const int InterruptMark = 0x8000;

    // A shadow of the stack. At a return address's first byte it holds that address, which tells it from saved registers and
    // locals. At the second byte it holds the address of the called function's tail call, if it has made one.
    private CallerMemory _callers;
    private int _stackPointerBeforeMove;
    private long _moveStartCycle = long.MinValue;

    public ushort StackPointer { get; private set; }

    /// <summary>The highest address that the stack must not reach: the last byte of the firmware's global variables.</summary>
    public int StackGuard { get; init; } = MemoryMap.RamStart - 1;

    /// <summary>Calls an interrupt's handler, which takes four cycles ("Interrupt Response Time").</summary>
    public void EnterInterrupt(int vector)
    {
        int top = StackPointer;
        PushReturn(ProgramCounter, ProgramCounter + 1);
        _callers[top & DataMask] |= InterruptMark;
        _control &= ~I;
        ProgramCounter = 2 * vector;
        Cycle += 4;
    }

    /// <summary>The word addresses of the present instruction and of each call that led to it, innermost first.</summary>
    /// <param name="passInterrupts">Whether to go on from an interrupt's handler to the code that it interrupted.</param>
    public List<int> CallStack(bool passInterrupts)
    {
        List<int> addresses = [ProgramCounter];
        for (int top = StackPointer + 2; top <= MemoryMap.RamEnd; top++)
        {
            int returnAddress = _callers[top] & ~InterruptMark;
            if (returnAddress == 0 || returnAddress != (_data[top] | (_data[top - 1] << 8)))
                continue;
            if (_callers[top - 1] != 0)
                addresses.Add(_callers[top - 1] - 1);
            bool isInterrupt = (_callers[top] & InterruptMark) != 0;
            if (isInterrupt && !passInterrupts)
                break;
            if (isInterrupt)
                addresses.Add(returnAddress);
            else if (!OnlyMakesRoom(returnAddress - 1))
                addresses.Add(returnAddress - 1);
        }

        return addresses;
    }

    /// <summary>The compiler calls the very next instruction as a short way to reserve two bytes for locals.</summary>
    private bool OnlyMakesRoom(int address) => _program[address] is { Op: Op.Rcall } call && call.K == address + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(byte value, int pc)
    {
        int top = StackPointer;
        if (top == StackGuard)
            Overflow(pc);
        _data[top & DataMask] = value;
        StackPointer = (ushort)(top - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte Pop() => _data[++StackPointer & DataMask];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PushReturn(int returnAddress, int pc)
    {
        int top = StackPointer;
        if ((uint)(top - StackGuard) < 2)
            Overflow(pc);
        returnAddress &= MemoryMap.LastFlashWord;
        _callers[top & DataMask] = (ushort)returnAddress;
        _callers[(top - 1) & DataMask] = 0;
        _data[top & DataMask] = (byte)returnAddress;
        _data[(top - 1) & DataMask] = (byte)(returnAddress >> 8);
        StackPointer = (ushort)(top - 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PopReturn()
    {
        int top = StackPointer + 2;
        StackPointer = (ushort)top;
        _callers[top & DataMask] = 0;
        return _data[top & DataMask] | (_data[(top - 1) & DataMask] << 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteTailCall(int pc) => _callers[(StackPointer + 1) & DataMask] = (ushort)pc;

    private void SetStackPointerHigh(byte value)
    {
        _stackPointerBeforeMove = StackPointer;
        _moveStartCycle = Cycle;
        StackPointer = (ushort)((value << 8) | (StackPointer & 0xFF));
    }

    /// <summary>
    /// A function makes room for its locals by writing SPH and, within two cycles, SPL. A task switcher writes them the other way
    /// round, and may rightly move the stack in among the variables.
    /// </summary>
    private void SetStackPointerLow(byte value)
    {
        StackPointer = (ushort)((StackPointer & 0xFF00) | value);
        bool makesRoom = Cycle <= _moveStartCycle + 2;
        if (makesRoom && _stackPointerBeforeMove >= StackGuard && (short)StackPointer < StackGuard)
        {
            StackPointer = (ushort)_stackPointerBeforeMove;
            _host.StackOverflowed();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Overflow(int pc)
    {
        ProgramCounter = (pc - 1) & MemoryMap.LastFlashWord;
        _host.StackOverflowed();
    }

    [InlineArray(DataMask + 1)]
    private struct CallerMemory
    {
        private ushort _first;
    }
}
