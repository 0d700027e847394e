using System.Runtime.CompilerServices;

namespace Latchlight.Captures.Formats;

/// <summary>Gathers the changes of each moment into one step, and hands the steps over in batches.</summary>
/// <remarks>A moment is open until a later change arrives. It then becomes a step, unless it left every pin as it was.</remarks>
internal sealed class StepBuilder : IChangeSink
{
    // Small enough for the handler to find a batch in the first-level cache.
    private const int BatchSteps = 512;

    private readonly UInt128[] _pinsByWire;
    private readonly Effect[] _effects;
    private readonly TickScale _scale;
    private readonly StepHandler _handler;
    private readonly PinStep[] _batch = new PinStep[BatchSteps];
    private int _count;

    // The open moment.
    private long _ticks;
    private UInt128 _levels;
    private UInt128 _unknown;

    // The last step. All steps of a batch have the same unknown pins. Null before the first step.
    private UInt128 _lastLevels;
    private UInt128? _lastUnknown;

    /// <param name="pinsByWire">The bits of a step that each wire drives.</param>
    /// <param name="scale">The length of a tick.</param>
    /// <param name="handler">Takes the steps.</param>
    public StepBuilder(UInt128[] pinsByWire, TickScale scale, StepHandler handler)
    {
        _pinsByWire = pinsByWire;
        _scale = scale;
        _handler = handler;
        _effects = new Effect[pinsByWire.Length * Change.CodesPerWire];
        foreach (UInt128 pins in pinsByWire)
            _unknown |= pins;
    }

    public bool IsStopped { get; private set; }

    public void Begin(long ticks) => _ticks = ticks;

    public void Apply(ReadOnlySpan<Change> changes)
    {
        while (!changes.IsEmpty && !IsStopped)
        {
            // A nearly full batch would cut the quick loop into short runs.
            if (_count > BatchSteps / 2)
                Flush();
            bool isUsual = _unknown == _lastUnknown && (_levels | _lastLevels) <= ulong.MaxValue;
            int taken = isUsual ? ApplyUsual(changes[..Math.Min(changes.Length, BatchSteps - 1 - _count)]) : 0;
            if (taken == 0)
                ApplyAny(changes[taken++]);
            changes = changes[taken..];
        }
    }

    public void Reach(long ticks)
    {
        if (ticks > _ticks)
            CloseMoment();
        Flush();
    }

    /// <summary>
    /// A short cut for changes between 0 and 1 while only the first 64 pins are high. It stops at any other change, and returns
    /// how many it took.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int ApplyUsual(ReadOnlySpan<Change> changes)
    {
        PinStep[] batch = _batch;
        Effect[] effects = _effects;
        long multiplier = _scale.WholePicoseconds ?? 1;
        ulong levels = (ulong)_levels, last = (ulong)_lastLevels;
        long ticks = _ticks;
        int count = _count, taken = 0;
        for (; taken < changes.Length; taken++)
        {
            ref readonly Effect effect = ref effects[changes[taken].Code];
            if (effect.Pins == 0)
                break;

            // Whether a data pin changes with the clock is unpredictable, so write the step anyway and count it with no branch.
            batch[count] = new(ticks * multiplier, levels);
            ulong isLater = (ulong)((ticks - changes[taken].Ticks) >> 63);
            ulong moved = (levels ^ last) & isLater;
            count += moved != 0 ? 1 : 0;
            last ^= moved;
            ticks = changes[taken].Ticks;
            levels = (levels | effect.Pins) ^ effect.LowPins;
        }

        if (_scale.WholePicoseconds is null)
            ConvertTicks(batch.AsSpan(_count..count), _scale);
        _count = count;
        _ticks = ticks;
        _levels = levels;
        _lastLevels = last;
        return taken;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ConvertTicks(Span<PinStep> steps, TickScale scale)
    {
        foreach (ref PinStep step in steps)
            step = new(scale.ToPicoseconds(step.Picoseconds), (ulong)step.Levels);
    }

    private void ApplyAny(Change change)
    {
        if (change.Ticks != _ticks)
            CloseMoment();
        _ticks = change.Ticks;
        UInt128 pins = _pinsByWire[change.Wire];
        bool isKnown = change.Level != Change.Unknown;
        _unknown = isKnown ? _unknown & ~pins : _unknown | pins;
        if (isKnown)
            _levels = change.Level == Change.High ? _levels | pins : _levels & ~pins;

        ulong usualPins = isKnown && pins <= ulong.MaxValue ? (ulong)pins : 0;
        _effects[new Change(0, change.Wire, Change.Low).Code] = new(usualPins, LowPins: usualPins);
        _effects[new Change(0, change.Wire, Change.High).Code] = new(usualPins, LowPins: 0);
    }

    private void CloseMoment()
    {
        if (_unknown != _lastUnknown)
            Flush();
        else if (_levels == _lastLevels)
            return;
        _batch[_count++] = new(_scale.ToPicoseconds(_ticks), _levels);
        _lastLevels = _levels;
        _lastUnknown = _unknown;
    }

    private void Flush()
    {
        if (_count > 0 && !IsStopped)
            IsStopped = !_handler(_batch.AsSpan(0, _count), _lastUnknown!.Value);
        _count = 0;
    }

    /// <summary>How the pins change when one wire takes one level.</summary>
    /// <param name="Pins">The wire's pins, or 0 if <see cref="ApplyUsual"/> cannot take the change.</param>
    /// <param name="LowPins">Those that go low.</param>
    private readonly record struct Effect(ulong Pins, ulong LowPins);
}
