using Latchlight.Captures.Detection;
using Latchlight.Chips;
using Latchlight.Parts;

namespace Latchlight.Captures.Diagnosis;

/// <summary>A repair, with what the model and the judge make of it.</summary>
internal sealed record Trial(Repair Repair, Replay Replay, Fit Fit);

/// <summary>Looks for one inversion or swap whose undoing makes the traffic fit far better.</summary>
/// <param name="original">The replay of the wires as they are.</param>
/// <param name="reading">The first traffic on the display's pins.</param>
/// <param name="powerUp">Whether it begins at power-on.</param>
/// <param name="hasMoved">Whether a channel moved at any time, also after that first traffic.</param>
internal sealed class RepairSearch(Replay original, Reading reading, bool powerUp, Func<Channel, bool> hasMoved)
{
    /// <summary>The findings that say why a display is dark.</summary>
    public static readonly string[] DarkCodes = [FindingCodes.Blanked, FindingCodes.NotLatched, FindingCodes.ResetHeld];

    /// <summary>A repair must give properly framed writes, and gain this many points of framing or of content.</summary>
    private const double MinFraming = 3.5, MinFramingGain = 1.75, MinContentGain = 3;

    public Trial? Find() => InvertedEnable() ?? BestRepair();

    private static int ProtocolFindings(Replay replay, Severity minimum) => replay.Findings
        .Where(finding => finding.Category == FindingCategory.Protocol || finding.Code == FindingCodes.ControlUnseen)
        .Count(finding => finding.Severity >= minimum);

    /// <summary>
    /// An M5450 whose ENABLE is inverted takes the other modules' frames, which are as well formed as its own. But it is high
    /// just for the frames that no module takes.
    /// </summary>
    private Trial? InvertedEnable()
    {
        if (reading.Panel is not { Part.Outputs: > 0, Count: > 1 })
            return null;
        IEnumerable<Trial> trials =
            from repair in Repairs.Inversions(reading)
            where repair.Pins is [{ Kind: PinKind.Select, Chip: not null }]
            let pin = repair.Pins[0]
            let clock = reading.WireOf(PinKind.Clock, pin.Chip!.Value)!
            where M5450Judge.Brackets(repair.Reading[pin], clock) && !M5450Judge.Brackets(reading[pin], clock)
            let trial = Try(repair)
            where FramesTaken(trial.Replay) >= FramesTaken(original) + 2 && !reading[pin].EndsHigh
            where FramesShared(trial.Replay) == 0 && FramesShared(original) > 0
            select trial;
        return trials.FirstOrDefault();
    }

    /// <summary>A frame that several modules take counts once.</summary>
    private static int FramesTaken(Replay replay) => replay.Writes.DistinctBy(write => write.End).Count();

    private static int FramesShared(Replay replay) => replay.Writes.Count - FramesTaken(replay);

    /// <summary>Inverting a sound ENABLE makes its module miss its own frames, or take those of the others.</summary>
    private bool MisdirectsFrames(Trial trial) => reading.Panel is { Part.Outputs: > 0, Count: > 1 }
        && trial.Repair.Pins[0].Kind == PinKind.Select
        && (FramesTaken(trial.Replay) < FramesTaken(original) || FramesShared(trial.Replay) > FramesShared(original));

    private Trial? BestRepair()
    {
        const double MinExplained = 1.5;
        Fit asWired = Judge.Score(original);
        bool isHealthy = ProtocolFindings(original, Severity.Warning) == 0
            && asWired is { Framing: >= MinFraming, Explained: >= MinExplained };

        // An inverted clock would also make late data whole, but the order of two lines of code is the likelier cause.
        if (isHealthy || original.Found(FindingCodes.DataLate))
            return null;

        // It takes more writes to rule out chance on a TIL311, where any pulse is one, and in a cut capture that breaks no rule.
        bool isMerelyCut = !powerUp && ProtocolFindings(original, Severity.Warning) == 0 && reading.Panel.Part.Outputs > 0;
        int minWrites = reading.WireOf(PinKind.Clock) is null || isMerelyCut ? 4 : 2;
        bool isAnyStuck = HasStuckPin(original);
        return Repairs.Inversions(reading).Concat(Repairs.Swaps(reading))
            .Where(repair => IsWorthTrying(repair) && !(isAnyStuck && LeavesPinDead(repair.Reading)))
            .Select(Try)
            .Where(trial => trial.Replay.Writes.Count >= minWrites || MakesOnlyFrameLegible(trial, asWired))
            .Where(trial => IsConvincing(trial, asWired) && !InvertsStartBits(trial))
            .Where(trial => !HasStuckPin(trial.Replay) && !Darkens(trial.Replay) && !MisdirectsFrames(trial))
            .MaxBy(trial => trial.Fit.Points);
    }

    /// <summary>One frame is enough if DATA rests high after it, and it shows digits only when DATA is inverted.</summary>
    private bool MakesOnlyFrameLegible(Trial trial, Fit asWired) =>
        powerUp && trial.Repair is { Code: FindingCodes.PinInverted, Pins: [{ Kind: PinKind.Data } data] }
        && reading[data].EndsHigh && trial.Fit.Content >= asWired.Content + MinContentGain;

    /// <summary>
    /// Frames that are padded with ones also look whole when DATA is inverted: each start bit becomes a lone leading zero.
    /// Firmware hardly ever sends one to three leading zeros, so the wire is then blamed only if the digits become legible.
    /// </summary>
    private static bool InvertsStartBits(Trial trial)
    {
        const int MinUsualLead = 4;
        const double MinLegibility = 0.95;
        Reading repaired = trial.Replay.Reading;
        if (repaired.Panel.Part.Outputs == 0 || trial.Repair.Pins is not [{ Kind: PinKind.Data } data])
            return false;
        long[] clocks = repaired.WireOf(PinKind.Clock, data.Chip ?? 0)!.Rises;
        ChipWrite[] frames = [.. trial.Replay.Writes.Where(write => write.Chip == (data.Chip ?? 0) && write.Start is not null)];
        return frames.Zip(frames.Skip(1), LeadingZeros).Share(lead => lead is > 0 and < MinUsualLead) > 0.5
            && M5450Modules.BestLegibility(repaired) < MinLegibility;

        // Of the clocks between two frames, those after the longest rest belong to the second.
        int LeadingZeros(ChipWrite earlier, ChipWrite later)
        {
            int last = clocks.CountBefore(earlier.Start!.Value.Picoseconds) + M5450Judge.FrameClocks - 1;
            long[] gaps = clocks[last..(clocks.CountBefore(later.Start!.Value.Picoseconds) + 1)].Gaps();
            return gaps.Length - 1 - Array.IndexOf(gaps, gaps.DefaultIfEmpty().Max());
        }
    }

    private Trial Try(Repair repair)
    {
        var replay = new Replay(repair.Reading, powerUp);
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
        bool curesErrors = ProtocolFindings(original, Severity.Error) > 0 && ProtocolFindings(trial.Replay, Severity.Error) == 0;
        if (curesErrors && fit.Framing >= asWired.Framing - MaxFramingLoss)
            return true;

        // Content alone convicts no wire: firmware may well show inverse video, or shapes that are no characters.
        bool curesAFinding = ProtocolFindings(trial.Replay, Severity.Warning) < ProtocolFindings(original, Severity.Warning);
        return curesAFinding && fit.Content >= asWired.Content + MinContentGain;
    }

    /// <summary>Whether the wires did enough for the traffic to show a fault at all.</summary>
    private bool IsWorthTrying(Repair repair)
    {
        const int MinEdges = 4;
        Reading repaired = repair.Reading;
        int chip = repair.Pins[0].Chip ?? 0;
        if (reading.WireOf(PinKind.Clock, chip) is not { } clock)
            return repaired.WiredPins.Where(pin => pin.Kind == PinKind.Data).Sum(pin => repaired[pin].Edges.Length) >= MinEdges;
        if (repaired.WireOf(PinKind.Data, chip)!.Edges.Length < MinEdges)
            return false;
        if (repair.Pins is [{ Kind: PinKind.Data }] && LeavesSpareRowClear())
            return false;

        // An RS that is set late gives each write the register of the one before, which can look like an inversion.
        if (repair.Pins is [{ Kind: PinKind.RegisterSelect }] && original.Found(FindingCodes.SelectLate))
            return false;
        if (repair is not { Code: FindingCodes.PinInverted, Pins: [{ Kind: PinKind.Select } select, ..] })
            return true;

        // On a shared bus, an inverted select picks out the other chips' writes, which may be just as good.
        return reading[select].Edges.Length >= MinEdges && !M5450Judge.Brackets(reading[select], clock);
    }

    /// <summary>
    /// Firmware leaves bit 7 of an HCMS's columns clear, so an inverted DIN sets it in nearly all. Without this test, one garbled
    /// control word could convict DIN, since every reserved word is legal when inverted.
    /// </summary>
    private bool LeavesSpareRowClear()
    {
        const double MaxShareClear = 0.25;
        return original.Writes.Where(write => write.Kind == WriteKind.Dots).SelectMany(write => write.Bytes.ToArray())
            .Share(column => column < 0x80) > MaxShareClear;
    }

    /// <summary>Whether a repair would leave the display dark for a reason that it does not have now.</summary>
    private bool Darkens(Replay repaired) => DarkCodes.Any(code => repaired.Found(code) && !original.Found(code));

    private bool LeavesPinDead(Reading repaired)
    {
        bool hasClock = repaired.WireOf(PinKind.Clock) is not null;
        return repaired.WiredPins.Any(pin => MustMove(pin) && !hasMoved(repaired[pin].Channel));

        bool MustMove(PanelPin pin) => pin.IsRequired && (pin.Kind != PinKind.Data || hasClock);
    }

    private bool HasStuckPin(Replay replay) => StuckPins.In(replay, powerUp, hasMoved).Any();
}
