namespace Latchlight.Captures.Mapping;

/// <summary>
/// The frames of one chip, in bounded memory. Of a long capture it keeps evenly spaced blocks, always with the first and the
/// last.
/// </summary>
internal sealed class FrameLog
{
    private const int FramesPerBlock = 4096, MaxBlocks = 64;

    private readonly List<(long Number, List<Frame> Frames)> _blocks = [(0, [])];
    private long _keptBlockSpacing = 1;
    private ulong _latest = Frame.Gap;
    private ulong _everOn;

    /// <summary>Whether frames were left out.</summary>
    public bool IsThinned => _keptBlockSpacing > 1;

    /// <summary>The outputs that were on only in frames that were left out.</summary>
    public ulong SkippedOutputs => _everOn & ~Frame.EverOn(_blocks.SelectMany(block => block.Frames));

    public void Add(Frame frame)
    {
        if (frame.Outputs == _latest)
            return;
        _latest = frame.Outputs;
        _everOn |= frame.IsGap ? 0 : frame.Outputs;
        if (_blocks[^1].Frames.Count == FramesPerBlock)
            StartBlock();
        _blocks[^1].Frames.Add(frame);
    }

    public List<Frame> ToList()
    {
        var frames = new List<Frame>(_blocks.Sum(block => block.Frames.Count + 1));
        long expected = 0;
        foreach ((long number, List<Frame> block) in _blocks)
        {
            if (number != expected)
                frames.Add(block[0] with { Outputs = Frame.Gap });
            frames.AddRange(block);
            expected = number + 1;
        }

        return frames;
    }

    private void StartBlock()
    {
        if (_blocks.Count >= MaxBlocks)
            _keptBlockSpacing *= 2;

        // The block that has just been filled stays for now, as the capture may end a few frames into the next.
        long filled = _blocks[^1].Number;
        _blocks.RemoveAll(block => block.Number % _keptBlockSpacing != 0 && block.Number != filled);
        _blocks.Add((filled + 1, new(FramesPerBlock)));
    }
}
