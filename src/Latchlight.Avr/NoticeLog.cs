namespace Latchlight.Avr;

/// <summary>Keeps the first notice on each topic, so that it does not grow however long the firmware runs.</summary>
internal sealed class NoticeLog(Func<long> cycle, Func<string?> source)
{
    private readonly OrderedDictionary<string, ChipNotice> _noticeOfTopic = [];

    public IReadOnlyList<ChipNotice> ToList() => [.. _noticeOfTopic.Values];

    /// <param name="kind">What the notice is about.</param>
    /// <param name="message">What happened.</param>
    /// <param name="topic">What repeats have in common, where their messages may differ.</param>
    /// <param name="hasSource">False where the running line has nothing to do with it.</param>
    public void Add(NoticeKind kind, string message, string? topic = null, bool hasSource = true)
    {
        if (!TryCount(topic ?? message))
            _noticeOfTopic.Add(topic ?? message, new(kind, message, cycle(), hasSource ? source() : null));
    }

    public void NotModelled(string feature, string consequence)
    {
        if (!TryCount(feature))
            Add(NoticeKind.Note, $"The firmware uses {feature}, which is not simulated. {consequence}", feature);
    }

    private bool TryCount(string topic)
    {
        if (!_noticeOfTopic.TryGetValue(topic, out ChipNotice? notice))
            return false;
        notice.Count++;
        return true;
    }
}
