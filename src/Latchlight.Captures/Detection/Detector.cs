using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>
/// Gathers a source's first steps, and holds the <see cref="Contest"/> whenever there are enough for another try.
/// </summary>
internal sealed class Detector(IReadOnlyList<Channel> channels, Hints hints, bool isLive)
{
    /// <summary>Some dozens of frames, which cost nothing to look at.</summary>
    private const int QuickEdges = 50_000;

    /// <summary>Enough for two writes to the longest chain.</summary>
    private const int MaxEdges = 1_000_000;

    private const int MaxChannelsDropped = 6;

    /// <summary>A near miss with this much framing was a display.</summary>
    private const double MinDisplayFraming = 3.5;

    private readonly Sample _sample = new(channels);
    private int _nextTry = isLive ? 1 : QuickEdges, _triedAt = -1, _dropped;
    private Entry? _nearest;

    /// <summary>The latest contest, if a reading won it.</summary>
    public Contest? Result { get; private set; }

    /// <summary>Whether more steps would be of no use: there is a result, or the detector has given up.</summary>
    public bool IsDone => Result is not null || _dropped > MaxChannelsDropped;

    /// <summary>The bits of a step that are still looked at.</summary>
    public UInt128 Watched => _sample.Kept;

    /// <summary>What came nearest to a display and why it failed, as a sentence. Null if nothing came near.</summary>
    public string? NearestMiss => _nearest is { } entry
        ? $"The nearest was {Describe(entry.Reading.Panel)} with {entry.Reading}, but {entry.Objection ?? entry.Fit.Weakness}."
        : null;

    /// <summary>Whether the nearest miss was a display, and only the user's hints ruled it out.</summary>
    public bool WasRuledOut => _nearest is { Objection: not null, Fit.Framing: >= MinDisplayFraming };

    public void Add(ReadOnlySpan<PinStep> steps, UInt128 unknown)
    {
        while (!steps.IsEmpty && !IsDone)
        {
            steps = steps[_sample.Add(steps, unknown, isLive ? MaxEdges : _nextTry)..];
            if (_sample.EdgeCount >= _nextTry)
                Try(isLastChance: _sample.EdgeCount >= (isLive ? QuickEdges : MaxEdges));
        }
    }

    /// <summary>Holds the contest now, if the sample has grown since the last time.</summary>
    public void TryAgain(PinTime now, bool isLastChance)
    {
        _sample.AdvanceTo(now.Picoseconds);
        if (_sample.EdgeCount != _triedAt || (isLastChance && Result is null))
            Try(isLastChance);
    }

    /// <summary>Puts a result aside, to look at more traffic first.</summary>
    public void Reopen() => Result = null;

    private static string Describe(Panel panel) => panel.Part.Family switch
    {
        Family.Hcms => "an HCMS",
        _ => panel.Count == 1 ? $"one {panel}" : $"{panel}",
    };

    private void Try(bool isLastChance)
    {
        var contest = new Contest([.. _sample.ToWires().OfType<Wire>()], hints, isLastChance);
        Result = contest.Winners.Count > 0 ? contest : null;
        if (contest.Nearest is { } nearest && (_nearest is null || nearest.Points >= _nearest.Points))
            _nearest = nearest;
        _triedAt = _sample.EdgeCount;

        // An unrelated clock can fill the sample before the display is first written. It is then left out, and the next one.
        if (Result is null && _sample.EdgeCount >= MaxEdges)
        {
            _sample.DropBusiest(channel => !hints.Pins.Values.Any(given => given.Signal == channel.Signal));
            _dropped++;
        }

        int count = _sample.EdgeCount;
        _nextTry = isLive && count < QuickEdges ? count + 1 + (count / 8) : Math.Clamp(count * 4, QuickEdges, MaxEdges);
    }
}
