using Latchlight.Captures.Detection;
using Latchlight.Parts;

namespace Latchlight.Captures.Diagnosis;

/// <summary>
/// Looks for the one wiring fault that explains a display's traffic: two wires that are one, a repair that makes the traffic fit
/// far better, or a pin that should have moved.
/// </summary>
internal sealed class WiringDiagnosis
{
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
        if (new ShortedPins(_asWired, reading, powerUp).Find() is { } shorted)
        {
            Faults = [_words.Shorted(shorted)];
        }
        else if (new RepairSearch(_asWired, reading, powerUp, hasMoved).Find() is { } best)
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

    /// <summary>Whether one of the model's findings would stand without the wiring fault, and so is worth reporting.</summary>
    public bool IsIndependent(Finding finding)
    {
        if (Faults.Count == 0 || finding.Code is FindingCodes.Undersampled or FindingCodes.LevelUnknown)
            return true;
        bool isOnFaultyPin = Faults.Any(fault => fault.Pins.Intersect(finding.Pins).Any());

        // These say what an inverted pin does to the display, and firmware can cause the same.
        if (isOnFaultyPin && RepairSearch.DarkCodes.Contains(finding.Code))
            return Faults[0].Code == FindingCodes.PinInverted;
        if (_findingsIfRepaired is { } repaired)
            return finding.Category != FindingCategory.CaptureQuality && repaired.Any(other => other.Code == finding.Code);
        return !isOnFaultyPin && finding.Code is FindingCodes.ClockTooFast or FindingCodes.ClockHigh or FindingCodes.ClockLow;
    }

    private IEnumerable<Finding> StuckFaults()
    {
        (PanelPin Pin, string Evidence)[] stuck = [.. StuckPins.In(_asWired, _powerUp, _hasMoved)];

        // One short explains two pins that are both low, where two faults would be a coincidence.
        if (stuck is [var first, var second] && first.Pin.Kind != second.Pin.Kind
            && !_reading[first.Pin].StartsHigh && !_reading[second.Pin].StartsHigh)
        {
            return [_words.Shorted([first.Pin, second.Pin])];
        }

        return stuck.GroupBy(pin => (pin.Pin.Kind, _reading[pin.Pin].StartsHigh))
            .Select(same => _words.Stuck([.. same.Select(pin => pin.Pin)], same.First().Evidence));
    }
}
