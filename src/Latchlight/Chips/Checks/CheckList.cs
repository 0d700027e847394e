using System.Globalization;

namespace Latchlight.Chips;

/// <summary>A model's timing checks and counted faults. Its size does not depend on the length of the traffic.</summary>
/// <param name="samplePeriod">How uncertain each edge is, in picoseconds.</param>
internal sealed class CheckList(long samplePeriod)
{
    private readonly List<Tally> _tallies = [];
    private readonly Tally _doubts = new(FindingCodes.Undersampled, Severity.Warning, pin: null);

    public long SamplePeriod => samplePeriod;

    public Tally Counter(string code, Severity severity, string? pin = null)
    {
        _tallies.Add(new(code, severity, pin));
        return _tallies[^1];
    }

    /// <summary>A check that a time is not too short.</summary>
    /// <param name="code">The code of its finding.</param>
    /// <param name="pin">The role at fault.</param>
    /// <param name="nanoseconds">The datasheet's minimum.</param>
    /// <param name="subject">What was measured, with <c>{0}</c> for the time.</param>
    /// <param name="advice">What to change.</param>
    public MinimumTime Minimum(string code, string? pin, int nanoseconds, string subject, string advice) =>
        new(this, Counter(code, Severity.Error, pin), subject, advice) { Nanoseconds = nanoseconds };

    public ClockRate Rate(string pin, int periodNanoseconds, string advice) =>
        new(this, Counter(FindingCodes.ClockTooFast, Severity.Error, pin), periodNanoseconds * 1000L, advice);

    /// <summary>Notes a measurement that the sample rate leaves on either side of its limit.</summary>
    public void Doubt(long time, string subject, long measured, long limit)
    {
        if (!_doubts.Add(time))
            return;
        _doubts.Message =
            $"At {Quantities.Format(1e12 / samplePeriod, "Hz")} each edge is known only to {new PinTime(samplePeriod)}, "
            + $"too coarse to judge this: {string.Format(CultureInfo.InvariantCulture, subject, new PinTime(measured))}, against "
            + $"a minimum of {new PinTime(limit)}. If the display misbehaves, capture again at a higher rate.";
    }

    public IEnumerable<Finding> Findings() =>
        _tallies.Append(_doubts).Where(tally => tally.Count > 0).Select(tally => tally.ToFinding());
}

/// <summary>How often one fault happened, and what to say of its first time.</summary>
internal sealed class Tally(string code, Severity severity, string? pin)
{
    private long _first;

    public long Count { get; private set; }

    public string Message { get; set; } = "";

    /// <summary>Counts the fault. True the first time, when the caller is to set the message.</summary>
    public bool Add(long time)
    {
        if (Count++ > 0)
            return false;
        _first = time;
        return true;
    }

    public Finding ToFinding() => new(code, severity, Message) { Time = new(_first), Count = Count, Pin = pin };
}
