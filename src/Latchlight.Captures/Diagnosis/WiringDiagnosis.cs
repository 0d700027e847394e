using Latchlight.Captures.Detection;
using Latchlight.Chips;
using Latchlight.Parts;

namespace Latchlight.Captures.Diagnosis;

/// <summary>
/// Looks for the one wiring fault that explains a display's traffic: two wires that are one, a repair that makes the traffic fit
/// far better, or a pin that should have moved.
/// </summary>
internal sealed class WiringDiagnosis
{
    /// <summary>A repair must give properly framed writes, and gain this many points of framing or of content.</summary>
    private const double MinFraming = 3.5, MinFramingGain = 1.75, MinContentGain = 3;

    /// <summary>Fewer identical edges may be a coincidence of a short capture.</summary>
    private const int MinShortedEdges = 4, MinShortedEdgesInSeveralWrites = 2;

    private static readonly string[] DarkCodes = [FindingCodes.Blanked, FindingCodes.NotLatched, FindingCodes.ResetHeld];

    private readonly Reading _reading;
    private readonly Replay _asWired;
    private readonly WiringFault _words;
    private readonly bool _powerUp;
    private readonly Func<Channel, bool> _hasMoved;

    // What the model finds once the fault is undone. Null where it cannot be undone.
    private readonly IReadOnlyList<Finding>? _findingsIfRepaired;

    /// <param name="reading">The first traffic on the display's pins.</param>
    /// <param name="powerUp">Whether it begins at power-on.</param>
    /// <param name="isFirmware">Whether the traffic comes from a simulated processor, which has no wires to measure.</param>
    /// <param name="hasMoved">Whether a channel moved at any time, also after that first traffic.</param>
    public WiringDiagnosis(Reading reading, bool powerUp, bool isFirmware, Func<Channel, bool> hasMoved)
    {
        _words = new(reading, isFirmware);
        _reading = reading;
        _powerUp = powerUp;
        _hasMoved = hasMoved;
        _asWired = new(reading, powerUp);
        if (ShortedPair() is { } shorted)
        {
            Faults = [_words.Shorted(shorted)];
        }
        else if ((InvertedEnable() ?? BestRepair()) is { } best)
        {
            Faults = [_words.Repaired(best.Repair)];
            _findingsIfRepaired = best.Replay.Findings;
        }
        else
        {
            Faults = [.. StuckFaults()];
        }
    }

    public IReadOnlyList<Finding> Faults { get; }

    private bool HoldsSeveralWrites => _reading.WireOf(PinKind.Clock)?.Rises.Length >= 2 * RecordLength.ClocksPerWrite(_reading);

    /// <summary>Whether one of the model's findings would stand without the wiring fault, and so is worth reporting.</summary>
    public bool IsIndependent(Finding finding)
    {
        if (Faults.Count == 0 || finding.Code is FindingCodes.Undersampled or FindingCodes.LevelUnknown)
            return true;
        bool isOnFaultyPin = Faults.Any(fault => fault.Pins.Intersect(finding.Pins).Any());

        // These say what an inverted pin does to the display, and firmware can cause the same.
        if (isOnFaultyPin && DarkCodes.Contains(finding.Code))
            return Faults[0].Code == FindingCodes.PinInverted;
        if (_findingsIfRepaired is { } repaired)
            return finding.Category != FindingCategory.CaptureQuality && repaired.Any(other => other.Code == finding.Code);
        return !isOnFaultyPin && finding.Code is FindingCodes.ClockTooFast or FindingCodes.ClockHigh or FindingCodes.ClockLow;
    }

    private static int ProtocolFindings(Replay replay, Severity minimum) => replay.Findings
        .Where(finding => finding.Category == FindingCategory.Protocol || finding.Code == FindingCodes.ControlUnseen)
        .Count(finding => finding.Severity >= minimum);

    private PanelPin[]? ShortedPair()
    {
        IEnumerable<PanelPin[]> pairs =
            from first in _reading.WiredPins
            from second in _reading.WiredPins
            where first.Bit < second.Bit && AreShorted(first, second)
            select new[] { first, second };
        return pairs.FirstOrDefault();
    }

    private bool AreShorted(PanelPin first, PanelPin second)
    {
        Wire one = _reading[first];
        Wire other = _reading[second];
        if (one.Channel.Signal == other.Channel.Signal || !one.IsSameAs(other))
            return false;
        if (one.Edges.Length < (HoldsSeveralWrites ? MinShortedEdgesInSeveralWrites : MinShortedEdges) && !IsSelectHeldByData())
            return false;
        return first.Kind == second.Kind ? OverwriteEachOther(first) : IsTimingPin(first) || IsTimingPin(second);

        // Each holds the other low, so several writes can pass with only one edge.
        bool IsSelectHeldByData() => _powerUp && one.Moves && second.IsRequired
            && (first.Kind, second.Kind) is (PinKind.Data, PinKind.Select)
            && _reading.WireOf(PinKind.Clock)!.Rises.Length > RecordLength.ClocksPerWrite(_reading);
    }

    /// <summary>A pin that no working display can share with a pin of another kind.</summary>
    private bool IsTimingPin(PanelPin pin) => pin.Kind is PinKind.Clock or PinKind.Strobe
        || (pin.IsRequired && _reading.WireOf(PinKind.Clock) is not null);

    /// <summary>
    /// Firmware may select two chips together to give both the same picture. Shorted selects show as different pictures in quick
    /// succession, of which only the last can be seen.
    /// </summary>
    private bool OverwriteEachOther(PanelPin select)
    {
        if (select.Kind is not (PinKind.Strobe or PinKind.Select) || !select.IsRequired)
            return false;
        ChipWrite[] writes = [.. _asWired.Writes.Where(write => write.Chip == select.Chip && write.Kind != WriteKind.Control)];
        long[] gaps = writes.Select(write => write.End.Picoseconds).ToArray().Gaps();
        int overwritten = Enumerable.Range(0, gaps.Length).Count(index => IsQuick(gaps[index]) && DiffersFromNext(index));
        return overwritten >= 2 && overwritten * 4 >= writes.Length;

        bool IsQuick(long gap) => gap * 4 < gaps.Max();

        bool DiffersFromNext(int index) => !writes[index].Bytes.Span.SequenceEqual(writes[index + 1].Bytes.Span);
    }

    /// <summary>
    /// An M5450 whose ENABLE is inverted takes the other modules' frames, which are as well formed as its own. But it is high
    /// just for the frames that no module takes.
    /// </summary>
    private Trial? InvertedEnable()
    {
        if (_reading.Panel is not { Part.Outputs: > 0, Count: > 1 })
            return null;
        IEnumerable<Trial> trials =
            from repair in Repairs.Inversions(_reading)
            where repair.Pins is [{ Kind: PinKind.Select, Chip: not null }]
            let pin = repair.Pins[0]
            let clock = _reading.WireOf(PinKind.Clock, pin.Chip!.Value)!
            where M5450Judge.Brackets(repair.Reading[pin], clock) && !M5450Judge.Brackets(_reading[pin], clock)
            let trial = Try(repair)
            where FramesTaken(trial.Replay) >= FramesTaken(_asWired) + 2 && !_reading[pin].EndsHigh
            where FramesShared(trial.Replay) == 0 && FramesShared(_asWired) > 0
            select trial;
        return trials.FirstOrDefault();
    }

    /// <summary>A frame that several modules take counts once.</summary>
    private static int FramesTaken(Replay replay) => replay.Writes.DistinctBy(write => write.End).Count();

    private static int FramesShared(Replay replay) => replay.Writes.Count - FramesTaken(replay);

    /// <summary>Inverting a sound ENABLE makes its module miss its own frames, or take those of the others.</summary>
    private bool MisdirectsFrames(Trial trial) => _reading.Panel is { Part.Outputs: > 0, Count: > 1 }
        && trial.Repair.Pins[0].Kind == PinKind.Select
        && (FramesTaken(trial.Replay) < FramesTaken(_asWired) || FramesShared(trial.Replay) > FramesShared(_asWired));

    private Trial? BestRepair()
    {
        const double MinExplained = 1.5;
        Fit asWired = Judge.Score(_asWired);
        bool isHealthy = ProtocolFindings(_asWired, Severity.Warning) == 0
            && asWired is { Framing: >= MinFraming, Explained: >= MinExplained };

        // An inverted clock would also make late data whole, but the order of two lines of code is the likelier cause.
        if (isHealthy || _asWired.Found(FindingCodes.DataLate))
            return null;

        // It takes more writes to rule out chance on a TIL311, where any pulse is one, and in a cut capture that breaks no rule.
        bool isMerelyCut = !_powerUp && ProtocolFindings(_asWired, Severity.Warning) == 0 && _reading.Panel.Part.Outputs > 0;
        int minWrites = _reading.WireOf(PinKind.Clock) is null || isMerelyCut ? 4 : 2;
        bool isAnyStuck = StuckPinsOf(_asWired).Any();
        return Repairs.Inversions(_reading).Concat(Repairs.Swaps(_reading))
            .Where(repair => IsWorthTrying(repair) && !(isAnyStuck && LeavesPinDead(repair.Reading)))
            .Select(Try)
            .Where(trial => trial.Replay.Writes.Count >= minWrites || MakesOnlyFrameLegible(trial, asWired))
            .Where(trial => IsConvincing(trial, asWired))
            .Where(trial => !StuckPinsOf(trial.Replay).Any() && !Darkens(trial.Replay) && !MisdirectsFrames(trial))
            .MaxBy(trial => trial.Fit.Points);
    }

    /// <summary>One frame is enough if DATA rests high after it, and it shows digits only when DATA is inverted.</summary>
    private bool MakesOnlyFrameLegible(Trial trial, Fit asWired) =>
        _powerUp && trial.Repair is { Code: FindingCodes.PinInverted, Pins: [{ Kind: PinKind.Data } data] }
        && _reading[data].EndsHigh && trial.Fit.Content >= asWired.Content + MinContentGain;

    private Trial Try(Repair repair)
    {
        var replay = new Replay(repair.Reading, _powerUp);
        return new(repair, replay, Judge.Score(replay));
    }

    private bool IsConvincing(Trial trial, Fit asWired)
    {
        const double MaxContentLoss = 1, MaxFramingLoss = 0.5;
        Fit fit = trial.Fit;
        if (fit.Framing < MinFraming || fit.Points <= asWired.Points || fit.Content < asWired.Content - MaxContentLoss)
            return false;
        if (fit.Framing >= asWired.Framing + MinFramingGain)
            return true;
        bool curesErrors = ProtocolFindings(_asWired, Severity.Error) > 0 && ProtocolFindings(trial.Replay, Severity.Error) == 0;
        if (curesErrors && fit.Framing >= asWired.Framing - MaxFramingLoss)
            return true;

        // Content alone convicts no wire: firmware may well show inverse video, or shapes that are no characters.
        bool curesAFinding = ProtocolFindings(trial.Replay, Severity.Warning) < ProtocolFindings(_asWired, Severity.Warning);
        return curesAFinding && fit.Content >= asWired.Content + MinContentGain;
    }

    /// <summary>Whether the wires did enough for the traffic to show a fault at all.</summary>
    private bool IsWorthTrying(Repair repair)
    {
        const int MinEdges = 4;
        Reading repaired = repair.Reading;
        int chip = repair.Pins[0].Chip ?? 0;
        if (_reading.WireOf(PinKind.Clock, chip) is not { } clock)
            return repaired.WiredPins.Where(pin => pin.Kind == PinKind.Data).Sum(pin => repaired[pin].Edges.Length) >= MinEdges;
        if (repaired.WireOf(PinKind.Data, chip)!.Edges.Length < MinEdges)
            return false;
        if (repair.Pins is [{ Kind: PinKind.Data }] && LeavesSpareRowClear())
            return false;

        // An RS that is set late gives each write the register of the one before, which can look like an inversion.
        if (repair.Pins is [{ Kind: PinKind.RegisterSelect }] && _asWired.Found(FindingCodes.SelectLate))
            return false;
        if (repair is not { Code: FindingCodes.PinInverted, Pins: [{ Kind: PinKind.Select } select, ..] })
            return true;

        // On a shared bus, an inverted select picks out the other chips' writes, which may be just as good.
        return _reading[select].Edges.Length >= MinEdges && !M5450Judge.Brackets(_reading[select], clock);
    }

    /// <summary>
    /// Firmware leaves bit 7 of an HCMS's columns clear, so an inverted DIN sets it in nearly all. Without this test, one garbled
    /// control word could convict DIN, since every reserved word is legal when inverted.
    /// </summary>
    private bool LeavesSpareRowClear()
    {
        const double MaxShareClear = 0.25;
        return _asWired.Writes.Where(write => write.Kind == WriteKind.Dots).SelectMany(write => write.Bytes.ToArray())
            .Share(column => column < 0x80) > MaxShareClear;
    }

    /// <summary>Whether a repair would leave the display dark for a reason that it does not have now.</summary>
    private bool Darkens(Replay repaired) => DarkCodes.Any(code => repaired.Found(code) && !_asWired.Found(code));

    private bool LeavesPinDead(Reading repaired)
    {
        bool hasClock = repaired.WireOf(PinKind.Clock) is not null;
        return repaired.WiredPins.Any(pin => MustMove(pin) && !_hasMoved(repaired[pin].Channel));

        bool MustMove(PanelPin pin) => pin.IsRequired && (pin.Kind != PinKind.Data || hasClock);
    }

    private IEnumerable<(PanelPin Pin, string Evidence)> StuckPinsOf(Replay replay) =>
        from pin in replay.Reading.WiredPins
        where !_hasMoved(replay.Reading[pin].Channel)
        let evidence = new StuckPins(replay, _powerUp).EvidenceAgainst(pin)
        where evidence is not null
        select (pin, evidence);

    private IEnumerable<Finding> StuckFaults()
    {
        (PanelPin Pin, string Evidence)[] stuck = [.. StuckPinsOf(_asWired)];

        // One short explains two pins that are both low, where two faults would be a coincidence.
        if (stuck is [var first, var second] && first.Pin.Kind != second.Pin.Kind
            && !_reading[first.Pin].StartsHigh && !_reading[second.Pin].StartsHigh)
        {
            return [_words.Shorted([first.Pin, second.Pin])];
        }

        return stuck.GroupBy(pin => (pin.Pin.Kind, _reading[pin.Pin].StartsHigh))
            .Select(same => _words.Stuck([.. same.Select(pin => pin.Pin)], same.First().Evidence));
    }

    /// <summary>A repair, with what the model and the judge make of it.</summary>
    private sealed record Trial(Repair Repair, Replay Replay, Fit Fit);
}
