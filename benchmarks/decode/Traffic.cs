namespace Latchlight.DecodeBenchmark;

/// <summary>
/// Fault-free writes to a chain of HCMS-3916: a 4 MHz clock, and a random picture each millisecond per package.
/// </summary>
/// <remarks>It uses none of Latchlight's code, so that the check of the decoded frames is an independent one.</remarks>
internal sealed class Traffic(int frames, int packages = 1)
{
    /// <summary>Every edge lies on a grid of half a clock period, which is three samples at 24 MHz.</summary>
    public const int SlotNanoseconds = 125, SamplesPerSlot = 3;

    private const int Data = 1, Clock = 2, Enable = 4, Select = 8;
    private const int ColumnsPerPackage = 40, IcsPerPackage = 2, SlotsPerMillisecond = 8000, GuardSlots = 4;
    private const byte AwakeAndBright = 0b0100_1111;

    /// <summary>The channels, in the order of their bits.</summary>
    public static string[] Names { get; } = ["DIN", "CLK", "CE", "RS"];

    public int Frames => frames;

    public int Packages => packages;

    public long EndSlot => (frames + 1L) * packages * SlotsPerMillisecond;

    /// <summary>A byte for each column, with the top row in bit 0.</summary>
    public IEnumerable<byte[]> Pictures()
    {
        var dice = new Random(1);
        for (int frame = 0; frame < frames; frame++)
            yield return [.. Enumerable.Range(0, packages * ColumnsPerPackage).Select(_ => (byte)dice.Next(1 << 7))];
    }

    /// <summary>
    /// Calls back with the slot, the new levels and the changed pins: first for the idle bus, then for each change.
    /// </summary>
    public void Play(Action<long, int, int> change)
    {
        long slot = 0;
        int levels = ~Enable;
        Hold(Enable, GuardSlots);
        Send(new byte[packages * ColumnsPerPackage], 0);
        Send([.. Enumerable.Repeat(AwakeAndBright, packages * IcsPerPackage)], Select);
        foreach ((int frame, byte[] picture) in Pictures().Index())
        {
            slot = (frame + 1L) * packages * SlotsPerMillisecond;
            Send(picture, 0);
        }

        void Send(byte[] bytes, int register)
        {
            Hold(Enable | register, GuardSlots);
            Hold(register, GuardSlots);
            for (int bit = 0; bit < bytes.Length * 8; bit++)
            {
                int data = (bytes[bit / 8] << (bit % 8) & 0x80) != 0 ? Data : 0;
                Hold(register | data, 1);
                Hold(register | data | Clock, 1);
            }

            Hold(register, GuardSlots);
            Hold(Enable | register, GuardSlots);
            Hold(Enable, GuardSlots);
        }

        void Hold(int next, int slots)
        {
            if (next != levels)
                change(slot, next, next ^ levels);
            levels = next;
            slot += slots;
        }
    }
}
