using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Waveforms;

/// <summary>
/// Steps in a temporary file, in blocks that an index sums up. A step is variable-length integers: the time since the last one
/// with a flag, the levels that changed, and, if the flag is set, the new unknown pins.
/// </summary>
internal sealed class StepStore : IDisposable
{
    private const int BlockSteps = 512;
    private const int MaxStepBytes = 3 * 10;
    private const int MaxBlockBytes = BlockSteps * MaxStepBytes;
    private const int MaxBlocks = 1 << 20;

    private readonly SpillBuffer _file = new(maxBytesInMemory: 1 << 20);
    private readonly List<Block> _blocks = [];
    private readonly byte[] _pending = new byte[16 * MaxBlockBytes];
    private int _used;
    private int _steps;
    private long _time;
    private ulong _high;
    private ulong _unknown = ulong.MaxValue;
    private ulong _changed;

    public bool IsFull => _blocks.Count >= MaxBlocks;

    private long FirstTime { get; set; }

    public void Add(ReadOnlySpan<PinStep> steps, ulong unknown)
    {
        foreach (PinStep step in steps)
        {
            bool isFirst = _steps == 0 && _blocks.Count == 0;
            if (isFirst)
                FirstTime = _time = step.Picoseconds;

            ulong flipped = (ulong)step.Levels ^ _high;
            WriteNumber(((ulong)(step.Picoseconds - _time) << 1) | (unknown != _unknown ? 1UL : 0));
            WriteNumber(flipped);
            if (unknown != _unknown)
                WriteNumber(unknown);
            _changed |= Edges(flipped, _unknown, unknown);
            _time = step.Picoseconds;
            _high = (ulong)step.Levels;
            _unknown = unknown;
            if (++_steps == BlockSteps)
                EndBlock();
        }
    }

    /// <summary>Makes every step that was added readable.</summary>
    public void Flush()
    {
        if (_steps > 0)
            EndBlock();
        WritePending();
    }

    public Cursor Start() => new(this);

    public void Dispose() => _file.Dispose();

    /// <summary>A level that becomes known or unknown makes no edge.</summary>
    private static ulong Edges(ulong flipped, ulong unknownBefore, ulong unknownAfter) =>
        flipped & ~(unknownBefore | unknownAfter);

    private void WriteNumber(ulong value)
    {
        for (; value >= 0x80; value >>= 7)
            _pending[_used++] = (byte)(value | 0x80);
        _pending[_used++] = (byte)value;
    }

    private void EndBlock()
    {
        _blocks.Add(new(_file.Length + _used, _time, _high, _unknown, _changed));
        _steps = 0;
        _changed = 0;
        if (_used > _pending.Length - MaxBlockBytes)
            WritePending();
    }

    private void WritePending()
    {
        _file.Append(_pending.AsSpan(0, _used));
        _used = 0;
    }

    /// <summary>Where a block ends in the file, the state after its last step, and the pins that have an edge in it.</summary>
    private readonly record struct Block(long End, long Time, ulong High, ulong Unknown, ulong Changed);

    /// <summary>Moves forward through the steps. It reads a block only if it has to stop inside it.</summary>
    internal sealed class Cursor(StepStore store)
    {
        private readonly byte[] _bytes = new byte[MaxBlockBytes];
        private long _time = store.FirstTime;
        private int _block, _position;
        private bool _isLoaded;

        public ulong High { get; private set; }

        public ulong Unknown { get; private set; } = ulong.MaxValue;

        /// <summary>Passes every step before a time, and returns the pins that had an edge.</summary>
        public ulong AdvanceTo(long time)
        {
            ulong changed = 0;
            for (; _block < store._blocks.Count; _block++, _isLoaded = false)
            {
                Block block = store._blocks[_block];
                if (block.Time >= time)
                    return changed | Replay(block, time);
                changed |= _isLoaded ? Replay(block, time) : block.Changed;
                _time = block.Time;
                High = block.High;
                Unknown = block.Unknown;
            }

            return changed;
        }

        private ulong Replay(Block block, long until)
        {
            long start = _block == 0 ? 0 : store._blocks[_block - 1].End;
            int length = (int)(block.End - start);
            if (!_isLoaded)
            {
                store._file.Read(start, _bytes.AsSpan(0, length));
                _isLoaded = true;
                _position = 0;
            }

            ulong changed = 0;
            for (int next = _position; next < length; _position = next)
            {
                ulong head = ReadNumber(ref next);
                long time = _time + (long)(head >> 1);
                if (time >= until)
                    break;
                ulong flipped = ReadNumber(ref next), unknown = (head & 1) != 0 ? ReadNumber(ref next) : Unknown;
                changed |= Edges(flipped, Unknown, unknown);
                _time = time;
                High ^= flipped;
                Unknown = unknown;
            }

            return changed;
        }

        private ulong ReadNumber(ref int position)
        {
            ulong value = 0;
            for (int shift = 0; ; shift += 7)
            {
                byte next = _bytes[position++];
                value |= (ulong)(next & 0x7F) << shift;
                if (next < 0x80)
                    return value;
            }
        }
    }
}
