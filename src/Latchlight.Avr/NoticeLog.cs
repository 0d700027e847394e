using System.Runtime.InteropServices;

namespace Latchlight.Avr;

/// <summary>Keeps the first notice on each topic, so that it does not grow however long the firmware runs.</summary>
internal sealed class NoticeLog(Func<long> cycle, Func<string?> source)
{
    private readonly List<ChipNotice> _notices = [];
    private readonly Dictionary<string, int> _indexOfTopic = [];
    private readonly List<long> _counts = [];

    public IReadOnlyList<ChipNotice> ToList() => [.. _notices.Select((notice, index) => notice with { Count = _counts[index] })];

    /// <param name="kind">What the notice is about.</param>
    /// <param name="message">What happened.</param>
    /// <param name="topic">What repeats have in common, where their messages may differ.</param>
    /// <param name="hasSource">False where the running line has nothing to do with it.</param>
    public void Add(NoticeKind kind, string message, string? topic = null, bool hasSource = true)
    {
        if (TryCount(topic ?? message))
            return;
        _indexOfTopic.Add(topic ?? message, _notices.Count);
        _notices.Add(new(kind, message, cycle(), hasSource ? source() : null, 1));
        _counts.Add(1);
    }

    public void NotModelled(string feature, string consequence)
    {
        if (!TryCount(feature))
            Add(NoticeKind.Note, $"The firmware uses {feature}, which is not simulated. {consequence}", feature);
    }

    private bool TryCount(string topic)
    {
        if (!_indexOfTopic.TryGetValue(topic, out int index))
            return false;
        CollectionsMarshal.AsSpan(_counts)[index]++;
        return true;
    }
}
