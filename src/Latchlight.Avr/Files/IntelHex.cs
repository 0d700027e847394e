using System.Buffers;
using System.Buffers.Binary;

namespace Latchlight.Avr.Files;

/// <summary>Reads Intel HEX: lines of <c>:LLAAAATT…CC</c>, with a length, an address, a type, data and a checksum.</summary>
internal sealed class IntelHex(MemoryImage memory)
{
    private const int Data = 0, End = 1, SegmentBase = 2, SegmentStart = 3, LinearBase = 4, LinearStart = 5;
    private const int FramingBytes = 5;

    private int _line;
    private long _baseAddress, _previousEnd;
    private int _previousLength;
    private (int Line, long Address, int Length)? _gap;

    public static SearchValues<char> Digits { get; } = SearchValues.Create("0123456789ABCDEFabcdef");

    /// <exception cref="FirmwareException">A line is damaged or missing.</exception>
    public static void LoadInto(MemoryImage memory, string text) => new IntelHex(memory).Load(text);

    private void Load(string text)
    {
        // Files that were joined have an end record each. Any other text after an end record is no part of the file.
        bool hasEnded = false;
        foreach (ReadOnlySpan<char> untrimmed in text.AsSpan().TrimEnd().EnumerateLines())
        {
            _line++;
            ReadOnlySpan<char> line = untrimmed.Trim().TrimEnd("\0\u001A");
            if (line is [] or ['#' or ';', ..] or ['/', '/', ..] || (hasEnded && line[0] != ':'))
                continue;
            hasEnded = Apply(Parse(line)) == End;
        }

        if (!hasEnded)
            throw Damaged("the file stops here, without its end record, so it was cut short.");
        CheckGap();
    }

    private byte[] Parse(ReadOnlySpan<char> line)
    {
        if (line is not [':', .. var digits])
            throw Damaged("a line of a HEX file must begin with a colon.");
        if (digits.IndexOfAnyExcept(Digits) is >= 0 and int index)
            throw Damaged($"character {index + 2} is not a hexadecimal digit.");

        int expectedDigits = 2 * (FramingBytes + (digits.Length < 2 ? 0 : Convert.FromHexString(digits[..2])[0]));
        if (digits.Length != expectedDigits)
            throw Damaged($"the line has {digits.Length} digits, where its length field calls for {expectedDigits}.");

        byte[] record = Convert.FromHexString(digits);
        int sum = record.Sum(value => value);
        if ((byte)sum != 0)
            throw Damaged($"the checksum is {record[^1]:X2}, but the line's bytes call for {(byte)(record[^1] - sum):X2}.");
        return record;
    }

    /// <returns>The record's type.</returns>
    private int Apply(ReadOnlySpan<byte> record)
    {
        int type = record[3];
        ReadOnlySpan<byte> data = record[4..^1];
        switch (type)
        {
            case Data:
                Write(_baseAddress + BinaryPrimitives.ReadUInt16BigEndian(record[1..]), data);
                break;
            case SegmentBase or LinearBase when data.Length == 2:
                _baseAddress = (long)BinaryPrimitives.ReadUInt16BigEndian(data) << (type == SegmentBase ? 4 : 16);
                break;
            case End or SegmentStart or LinearStart:
                break;
            default:
                throw Damaged($"Intel HEX has no record of type {type:X2} with {data.Length} bytes.");
        }

        return type;
    }

    private void Write(long address, ReadOnlySpan<byte> data)
    {
        if (!memory.Write(address, data))
            throw Damaged($"an earlier line has already put other bytes at address 0x{address:X4}.");

        // A lost line leaves every checksum right. It shows as a hole of exactly one line between two full lines.
        if (data.Length >= 16 && data.Length == _previousLength && address == _previousEnd + data.Length)
            _gap ??= (_line, _previousEnd, data.Length);
        _previousEnd = address + data.Length;
        _previousLength = data.Length;
    }

    private void CheckGap()
    {
        if (_gap is not { } gap || gap.Address + gap.Length > memory.Flash.Length)
            return;
        if (!memory.Flash.AsSpan((int)gap.Address, gap.Length).ContainsAnyExcept(Core.MemoryMap.Erased))
            throw Refusals.Damaged($"line {gap.Line}", $"the line before this one, for address 0x{gap.Address:X4}, is missing.");
    }

    private FirmwareException Damaged(string cause) => Refusals.Damaged($"line {_line}", cause);
}
