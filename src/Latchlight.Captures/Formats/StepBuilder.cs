using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Latchlight.Captures.Formats;

/// <summary>Gathers the changes of each moment into one step, and hands the steps over in batches.</summary>
internal sealed class StepBuilder : IChangeSink
{
    // Small enough for the handler to find a batch in the first-level cache.
    private const int BatchSteps = 512;

    private readonly PinStep[] _steps = new PinStep[BatchSteps];
    private readonly Effect[] _effects;
    private readonly TickScale _scale;
    private readonly StepHandler _handler;
    private int _count;

    // The open moment, to which more changes may yet come. A vector holds all 128 pins in one register.
    private long _ticks;
    private Vector128<ulong> _levels;
    private Vector128<ulong> _unknown;

    // The last step.
    private bool _hasStep;
    private Vector128<ulong> _stepLevels;
    private Vector128<ulong> _stepUnknown;

    /// <param name="pinsByWire">The bits of a step that each wire drives.</param>
    /// <param name="scale">The length of a tick.</param>
    /// <param name="handler">Takes the steps.</param>
    public StepBuilder(UInt128[] pinsByWire, TickScale scale, StepHandler handler)
    {
        _scale = scale;
        _handler = handler;
        _effects = new Effect[pinsByWire.Length * Change.CodesPerWire];
        for (int wire = 0; wire < pinsByWire.Length; wire++)
        {
            var pins = Unsafe.BitCast<UInt128, Vector128<ulong>>(pinsByWire[wire]);
            _effects[new Change(0, wire, Change.Low).Code] = new(pins, default, default);
            _effects[new Change(0, wire, Change.High).Code] = new(pins, pins, default);
            _effects[new Change(0, wire, Change.Unknown).Code] = new(default, default, pins);
            _unknown |= pins;
        }
    }

    public bool IsStopped { get; private set; }

    public void Begin(long ticks) => _ticks = ticks;

    public void Apply(ReadOnlySpan<Change> changes)
    {
        while (!changes.IsEmpty && !IsStopped)
        {
            if (_hasStep && _unknown == _stepUnknown)
                changes = changes[ApplyKnown(changes)..];
            if (changes.IsEmpty)
                return;

            Change change = changes[0];
            changes = changes[1..];
            if (change.Ticks != _ticks)
                CloseMoment();
            Effect effect = _effects[change.Code];
            _ticks = change.Ticks;
            _levels = Vector128.AndNot(_levels, effect.Known) | effect.High;
            _unknown = Vector128.AndNot(_unknown, effect.Known) | effect.Unknown;
        }
    }

    public void Reach(long ticks)
    {
        if (ticks > _ticks)
            CloseMoment();
        Flush();
    }

    /// <summary>The common case: takes changes until one alters what is unknown or the batch is full. Returns how many.</summary>
    private int ApplyKnown(ReadOnlySpan<Change> changes)
    {
        Span<PinStep> steps = _steps;
        ReadOnlySpan<Effect> effects = _effects;
        TickScale scale = _scale;
        Vector128<ulong> levels = _levels, stepLevels = _stepLevels, unknown = _unknown;
        long ticks = _ticks;
        int count = _count, taken = 0;
        for (; taken < changes.Length && (uint)count < (uint)steps.Length; taken++)
        {
            Change change = changes[taken];
            ref readonly Effect effect = ref effects[change.Code];
            if (((unknown & effect.Known) | effect.Unknown) != Vector128<ulong>.Zero)
                break;
            if (change.Ticks != ticks && levels != stepLevels)
            {
                steps[count++] = new(scale.ToPicoseconds(ticks), Unsafe.BitCast<Vector128<ulong>, UInt128>(levels));
                stepLevels = levels;
            }

            ticks = change.Ticks;
            levels = Vector128.AndNot(levels, effect.Known) | effect.High;
        }

        (_levels, _stepLevels, _ticks, _count) = (levels, stepLevels, ticks, count);
        return taken;
    }

    private void CloseMoment()
    {
        if (_hasStep && _levels == _stepLevels && _unknown == _stepUnknown)
            return;
        if (_unknown != _stepUnknown || _count == _steps.Length)
            Flush();
        _steps[_count++] = new(_scale.ToPicoseconds(_ticks), Unsafe.BitCast<Vector128<ulong>, UInt128>(_levels));
        (_hasStep, _stepLevels, _stepUnknown) = (true, _levels, _unknown);
    }

    private void Flush()
    {
        if (_count > 0 && !IsStopped)
            IsStopped = !_handler(_steps.AsSpan(0, _count), Unsafe.BitCast<Vector128<ulong>, UInt128>(_stepUnknown));
        _count = 0;
    }

    /// <summary>The pins that a change makes known, those of them that it makes high, and the pins that it makes unknown.</summary>
    private readonly record struct Effect(Vector128<ulong> Known, Vector128<ulong> High, Vector128<ulong> Unknown);
}
