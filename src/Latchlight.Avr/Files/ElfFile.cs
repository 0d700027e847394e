using System.Buffers.Binary;
using System.Text;

namespace Latchlight.Avr.Files;

/// <summary>A linked 32-bit ELF file for the AVR. Field offsets are from the System V ABI, chapters 4 and 5.</summary>
internal sealed class ElfFile
{
    private const int HeaderBytes = 52, SegmentEntryBytes = 32, SectionEntryBytes = 40;
    private const int Executable = 2, AvrMachine = 83, LoadableSegment = 1;
    private const int MaxSegments = 256;

    private readonly byte[] _file;

    /// <exception cref="FirmwareException">The file is for another kind of processor, or is not linked.</exception>
    public ElfFile(byte[] file)
    {
        _file = file;
        ReadOnlySpan<byte> header = Slice(0, HeaderBytes, "header").Span;
        if (Half(header, 18) is not AvrMachine and int machine)
        {
            throw Refusals.OtherChip(machine switch
            {
                40 => "an ARM board, such as an Uno R4, a Due or a Pico",
                94 => "an ESP32 or ESP8266",
                243 => "a RISC-V board, such as an ESP32-C3",
                _ => "another kind of processor",
            });
        }

        if (Half(header, 16) != Executable)
            throw Refusals.Unusable("this is an object file, which has not been linked into a program.");
    }

    public static bool IsElf(ReadOnlySpan<byte> file) => file.StartsWith("\u007FELF"u8);

    /// <summary>Copies each segment to its physical address, which for initialised variables is in the flash.</summary>
    public void LoadInto(MemoryImage memory)
    {
        int count = Half(_file, 44);
        if (count > MaxSegments)
            throw Refusals.Damaged("byte 44", $"the header counts {count} segments, where firmware has a handful.");
        for (int index = 0; index < count; index++)
        {
            long offset = Word(_file, 28) + (index * SegmentEntryBytes);
            ReadOnlySpan<byte> entry = Slice(offset, SegmentEntryBytes, "segment table").Span;
            if (Word(entry, 0) == LoadableSegment)
                memory.Write(Word(entry, 12), Slice(Word(entry, 4), Word(entry, 16), "program").Span);
        }
    }

    /// <summary>A section's content. Empty if the file has none of that name.</summary>
    public ReadOnlyMemory<byte> Section(string name)
    {
        int count = Half(_file, 48);
        if (count == 0)
            return default;
        byte[] wanted = Encoding.ASCII.GetBytes(name + '\0');
        ReadOnlySpan<byte> names = ContentOf(SectionEntry(Half(_file, 50))).Span;
        for (int index = 0; index < count; index++)
        {
            ReadOnlySpan<byte> entry = SectionEntry(index);
            if (Word(entry, 0) < names.Length && names[(int)Word(entry, 0)..].StartsWith(wanted))
                return ContentOf(entry);
        }

        return default;
    }

    private static int Half(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[offset..]);

    private static long Word(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[offset..]);

    private ReadOnlySpan<byte> SectionEntry(int index) =>
        Slice(Word(_file, 32) + (index * SectionEntryBytes), SectionEntryBytes, "section table").Span;

    private ReadOnlyMemory<byte> ContentOf(ReadOnlySpan<byte> entry) => Slice(Word(entry, 16), Word(entry, 20), "section");

    private ReadOnlyMemory<byte> Slice(long offset, long length, string part) => offset + length <= _file.Length
        ? _file.AsMemory((int)offset, (int)length)
        : throw Refusals.Damaged(
            $"byte {_file.Length}", $"the file ends here, but its {part} reaches to byte {offset + length}, so it is damaged.");
}
