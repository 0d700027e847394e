using Latchlight.Faces;

namespace Latchlight.Pictures.Formats;

/// <summary>A face and how long an animation shows it.</summary>
internal readonly record struct Frame(Face Face, TimeSpan Duration);

/// <summary>Turns any number of states into the frames of a GIF, keeping a bounded number of them.</summary>
internal sealed class Timeline
{
    private const int MaxFrames = 200;

    // A GIF counts in hundredths of a second, in 16 bits. Browsers play a delay below two as ten.
    private const long PicosecondsPerTick = 10_000_000_000;
    private const long MinTicks = 2, MaxTicks = ushort.MaxValue, LastFrameTicks = 100;

    private readonly List<Stretch> _past = new(MaxFrames);
    private long _states;
    private DisplayState? _last;

    public void Add(DisplayState state)
    {
        if (_last is { } ended)
        {
            long lasted = Math.Max(0, state.Time.Picoseconds - ended.Time.Picoseconds);
            _past.Add(new(ended.Face, lasted, lasted));
            if (_past.Count == MaxFrames)
                MergeBriefestPair();
        }

        _last = state;
        _states++;
    }

    /// <summary>The frames, and a sentence on how they depart from the states, or null if they do not.</summary>
    public (List<Frame> Frames, string? Note) ToFrames()
    {
        List<Frame> frames = [];
        long elapsed = 0;
        int slowed = 0;
        int shortened = 0;
        foreach (Stretch stretch in _past)
        {
            // Rounding the moments, not the durations, keeps the error from adding up.
            long ticks = Ticks(elapsed + stretch.Length) - Ticks(elapsed);
            elapsed += stretch.Length;
            slowed += stretch.Length < MinTicks * PicosecondsPerTick ? 1 : 0;
            shortened += ticks > MaxTicks ? 1 : 0;
            frames.Add(ToFrame(stretch.Face, Math.Clamp(ticks, MinTicks, MaxTicks)));
        }

        if (_last is { } last)
            frames.Add(ToFrame(last.Face, LastFrameTicks));

        List<string> changes = [];
        if (_states > frames.Count)
            changes.Add($"is thinned to {frames.Count} of the {_states} states");
        if (slowed > 0)
            changes.Add($"has {Frames(slowed)} slowed to 20 ms, the least that viewers play");
        if (shortened > 0)
            changes.Add($"has {Frames(shortened)} shortened to 655 s, the most that the format holds");
        return (frames, changes.Count == 0 ? null : $"The GIF {string.Join(", and ", changes)}.");
    }

    private static string Frames(int count) => count == 1 ? "1 frame" : $"{count} frames";

    private static long Ticks(long picoseconds) => (picoseconds + PicosecondsPerTick / 2) / PicosecondsPerTick;

    private static Frame ToFrame(Face face, long ticks) => new(face, TimeSpan.FromMilliseconds(10 * ticks));

    /// <summary>Joins the neighbours that take the least time, so that a burst is thinned before anything visible.</summary>
    private void MergeBriefestPair()
    {
        int first = 0;
        long shortest = long.MaxValue;
        for (int i = 0; i + 1 < _past.Count; i++)
        {
            long length = _past[i].Length + _past[i + 1].Length;
            if (length < shortest)
            {
                first = i;
                shortest = length;
            }
        }

        Stretch steadier = _past[first + 1].FaceLasted > _past[first].FaceLasted ? _past[first + 1] : _past[first];
        _past[first] = steadier with { Length = shortest };
        _past.RemoveAt(first + 1);
    }

    /// <summary>One or more states in a row, in picoseconds, and the face that lasted longest among them.</summary>
    private readonly record struct Stretch(Face Face, long FaceLasted, long Length);
}
