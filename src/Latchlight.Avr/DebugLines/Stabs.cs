namespace Latchlight.Avr.DebugLines;

/// <summary>
/// Reads lines in the stabs format: entries of 12 bytes, each with a string, a type, a line number and a value.
/// </summary>
internal static class Stabs
{
    private const int Function = 0x24, Line = 0x44, MainFile = 0x64, IncludedFile = 0x84;

    public static void Read(ByteReader entries, ByteReader strings, SourceMap map)
    {
        string folder = "";
        string? file = null;
        long functionStart = 0;
        (long Address, SourceLine Line)? pending = null;
        while (!entries.IsAtEnd)
        {
            long stringOffset = entries.Unsigned(4);
            int type = (byte)entries.Unsigned(2);
            long lineNumber = entries.Unsigned(2);
            long value = entries.Unsigned(4);
            string text = type is Function or MainFile or IncludedFile ? strings.At(stringOffset).Text() : "";
            switch (type)
            {
                case MainFile when text is "" or [.., '/']:
                    folder = text;
                    functionStart = 0;
                    break;
                case MainFile or IncludedFile:
                    map.Work.Spend(folder.Length);
                    file = SourceFiles.UserFile(folder, text);
                    break;

                // A function's first entry has its name and address, and its last has its size. Lines count from its address.
                case Function when text != "":
                    functionStart = value;
                    pending = null;
                    break;

                // The linker leaves address 0 in the entries of a function that it has dropped.
                case Function or Line when functionStart != 0:
                    if (pending is { } previous)
                        map.AddLine(previous.Address, functionStart + value, previous.Line);
                    pending = type == Line ? (functionStart + value, new(file, lineNumber)) : null;
                    break;
            }
        }
    }
}
