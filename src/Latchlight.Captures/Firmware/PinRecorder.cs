using System.Runtime.InteropServices;
using Latchlight.Avr;

namespace Latchlight.Captures;

/// <summary>Collects a chip's pin changes in batches, and picks out those that can be meant for a display.</summary>
internal sealed class PinRecorder
{
    private const int TxPin = 1;
    private const uint Tx = 1u << TxPin;

    private readonly DrivenChip _board;
    private readonly uint _namedPins;

    // The first entry holds the levels on which the last batch ended. At power-on every pin is low.
    private readonly List<PinChange> _changes = [default];
    private PinStep[] _steps = [];
    private uint? _lastLevels, _lastDisplayLevels;
    private uint _serialPins;

    /// <param name="board">The chip.</param>
    /// <param name="namedPins">The pins that the user has given a role.</param>
    public PinRecorder(DrivenChip board, uint namedPins)
    {
        _board = board;
        _namedPins = namedPins;
        board.Chip.PinsChanged += Add;
    }

    public PinTally Tally { get; } = new();

    /// <summary>The inputs whose pull-up was switched on and off, which is what writing without pinMode does.</summary>
    public uint WrittenInputs => Tally.FallenPins & ~_board.Chip.EverOutputs & ~_board.InputPins & ~_serialPins;

    /// <summary>The pins that the firmware drives. A button or the serial port would only mislead the detection.</summary>
    public uint DisplayPins => (_board.Chip.EverOutputs | WrittenInputs | _namedPins) & ~_serialPins;

    /// <summary>Whether the firmware has made a pin an output, other than for the serial port.</summary>
    public bool IsOutput(Channel pin) => (((_board.Chip.EverOutputs & ~_serialPins) >> pin.Index) & 1) != 0;

    /// <summary>Whether a pin was given a role, and no output, pull-up or input has ever set its level.</summary>
    public bool IsNamedAndOpen(Channel pin) =>
        (((_namedPins & ~_board.Chip.EverOutputs & ~_board.InputPins) >> pin.Index) & 1) != 0 && Tally.EdgesOf(pin.Index) == 0;

    /// <summary>The steps of all pins in the present batch. They are valid until the next call.</summary>
    public ReadOnlySpan<PinStep> AllSteps() => StepsOf(uint.MaxValue, _lastLevels);

    /// <summary>Ends the batch, and gives its steps with all but <see cref="DisplayPins"/> held low.</summary>
    public ReadOnlySpan<PinStep> TakeDisplaySteps()
    {
        uint pins = DisplayPins;
        ReadOnlySpan<PinStep> steps = StepsOf(pins, _lastDisplayLevels);
        _lastLevels = _board.Chip.Levels;
        _lastDisplayLevels = _lastLevels & pins;

        // A pin that is high already may become an output in the next batch, and the display must then see it rise.
        _changes.Clear();
        _changes.Add(new(_board.Chip.Cycle, _board.Chip.Levels));
        return steps;
    }

    private ReadOnlySpan<PinStep> StepsOf(uint pins, uint? levelsBefore)
    {
        if (_steps.Length < _changes.Count)
            _steps = new PinStep[_changes.Capacity];
        int count = 0;
        foreach (PinChange change in CollectionsMarshal.AsSpan(_changes))
        {
            uint levels = change.Levels & pins;
            if (levels != levelsBefore)
                _steps[count++] = new(_board.PicosecondsAt(change.Cycle), levels);
            levelsBefore = levels;
        }

        return _steps.AsSpan(0, count);
    }

    private void Add(PinChange change)
    {
        if (((change.Levels ^ Tally.Levels) & Tx) != 0)
            _serialPins = _board.Chip.UseOf(TxPin) == PinUse.Serial ? Tx : 0;
        Tally.Add(change);

        // Changes in one cycle are one step.
        if (_changes[^1].Cycle == change.Cycle)
            _changes[^1] = change;
        else
            _changes.Add(change);
    }
}
