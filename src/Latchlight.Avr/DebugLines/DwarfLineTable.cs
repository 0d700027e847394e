namespace Latchlight.Avr.DebugLines;

/// <summary>
/// One compilation unit's part of <c>.debug_line</c> (DWARF 4, section 6.2): a program that writes a table of lines.
/// </summary>
internal sealed class DwarfLineTable
{
    private const int Extended = 0, Copy = 1, AdvancePc = 2, AdvanceLine = 3, SetFile = 4, ConstAddPc = 8, FixedAdvancePc = 9;
    private const int EndSequence = 1, SetAddress = 2;

    private readonly ByteReader _program;
    private readonly SourceMap _map;
    private readonly List<string?> _files = [null];
    private readonly int _addressStep, _lineBase, _lineRange, _firstSpecialOpcode;
    private readonly int[] _operandCounts;
    private long _address, _file = 1, _line = 1;
    private long? _sequenceStart;
    private (long Address, SourceLine Line)? _row;

    public DwarfLineTable(ByteReader section, string buildFolder, SourceMap map)
    {
        _map = map;
        _program = section.Block(section.Unsigned(4));
        int version = DwarfUnits.ReadVersion(_program);
        ByteReader header = _program.Block(_program.Unsigned(4));
        _addressStep = header.Byte();
        header.Block(version >= 4 ? 2 : 1); // maximum_operations_per_instruction, default_is_stmt
        _lineBase = (sbyte)header.Byte();
        _lineRange = header.Byte();
        _firstSpecialOpcode = header.Byte();
        if (_lineRange == 0 || _firstSpecialOpcode == 0)
            throw ByteReader.Damaged();
        _operandCounts = [0, .. Enumerable.Range(1, _firstSpecialOpcode - 1).Select(_ => header.Byte())];

        List<string> folders = [""];
        while (header.Text() is { Length: > 0 } folder)
            folders.Add(folder);
        while (header.Text() is { Length: > 0 } name)
        {
            string folder = folders.ElementAtOrDefault((int)header.Leb128()) ?? "";
            map.Work.Spend(buildFolder.Length + folder.Length);
            _files.Add(SourceFiles.UserFile(buildFolder, folder, name));
            header.Leb128(); // the time of its last change
            header.Leb128(); // its size
        }
    }

    public SourceLine LineAt(long file, long number) => new(_files.ElementAtOrDefault((int)file), number);

    public void Run()
    {
        while (!_program.IsAtEnd)
        {
            int opcode = _program.Byte();
            if (opcode >= _firstSpecialOpcode)
            {
                Advance(opcode);
                _line += _lineBase + ((opcode - _firstSpecialOpcode) % _lineRange);
                AddRow();
                continue;
            }

            switch (opcode)
            {
                case Extended: RunExtended(); break;
                case Copy: AddRow(); break;
                case AdvancePc: _address += _addressStep * _program.Leb128(); break;
                case AdvanceLine: _line += _program.Leb128(isSigned: true); break;
                case SetFile: _file = _program.Leb128(); break;
                case ConstAddPc: Advance(255); break;
                case FixedAdvancePc: _address += _program.Unsigned(2); break;
                default: SkipOperands(opcode); break;
            }
        }
    }

    private void Advance(int specialOpcode) => _address += _addressStep * ((specialOpcode - _firstSpecialOpcode) / _lineRange);

    private void SkipOperands(int opcode)
    {
        for (int index = 0; index < _operandCounts[opcode]; index++)
            _program.Leb128();
    }

    private void RunExtended()
    {
        long length = _program.Leb128();
        ByteReader instruction = _program.Block(length);
        switch (instruction.Byte())
        {
            case SetAddress:
                _address = instruction.Unsigned((int)length - 1);
                break;
            case EndSequence:
                AddRow();
                _row = null;
                _sequenceStart = null;
                _address = 0;
                _file = 1;
                _line = 1;
                break;
        }
    }

    private void AddRow()
    {
        // The linker leaves address 0 in the sequence of a function that it has dropped.
        _sequenceStart ??= _address;
        if (_row is { } previous && _sequenceStart != 0)
            _map.AddLine(previous.Address, _address, previous.Line);
        _row = (_address, LineAt(_file, _line));
    }
}
