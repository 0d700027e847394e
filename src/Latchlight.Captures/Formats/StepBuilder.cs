using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Latchlight.Captures.Formats;

/// <summary>Gathers the changes of each moment into one step, and hands the steps over in batches.</summary>
/// <remarks>Pins are held in a vector, which keeps all 128 in one register.</remarks>
internal sealed class StepBuilder : IChangeSink
{
    // Small enough for the handler to find a batch in the first-level cache.
    private const int BatchSteps = 512;

    private readonly Effect[] _effects;
    private readonly TickScale _scale;
    private readonly StepHandler _handler;

    // Complete moments, then at _open the one to which more changes may yet come.
    private readonly Moment[] _moments = new Moment[BatchSteps + 1];
    private int _open;
    private Vector128<ulong> _unknown;

    // What was unknown during the complete moments, and the last step that was handed over.
    private Vector128<ulong> _batchUnknown;
    private (Vector128<ulong> Levels, Vector128<ulong> Unknown)? _lastStep;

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
            Span<Effect> effects = EffectsOf(wire);
            effects[Change.Low] = new() { Keep = ~pins, AltersUnknown = true };
            effects[Change.High] = new() { Keep = ~pins, Set = pins, AltersUnknown = true };
            effects[Change.Unknown] = new() { Keep = Vector128<ulong>.AllBitsSet };
            _unknown |= pins;
        }
    }

    public bool IsStopped { get; private set; }

    public void Begin(long ticks) => _moments[_open].Time = ticks;

    public void Apply(ReadOnlySpan<Change> changes)
    {
        while (!changes.IsEmpty && !IsStopped)
        {
            if (_open == BatchSteps)
                Flush();
            int taken = _unknown == _batchUnknown ? ApplyPlain(changes[..Math.Min(changes.Length, BatchSteps - _open)]) : 0;
            if (taken == 0)
                ApplyAny(changes[taken++]);
            changes = changes[taken..];
        }
    }

    public void Reach(long ticks)
    {
        if (ticks > _moments[_open].Time)
            CloseMoment();
        Flush();
    }

    /// <summary>The common case: takes changes until one alters what is unknown, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int ApplyPlain(ReadOnlySpan<Change> changes)
    {
        Moment[] moments = _moments;
        Effect[] effects = _effects;
        int open = _open, taken = 0;
        long ticks = moments[open].Time;
        Vector128<ulong> levels = moments[open].Levels;
        for (; taken < changes.Length; taken++)
        {
            ref readonly Effect effect = ref effects[changes[taken].Code];
            if (effect.AltersUnknown)
                break;

            // Whether a data pin changes with the clock is a coin toss, so this is a sum rather than a branch.
            open += changes[taken].Ticks != ticks ? 1 : 0;
            ticks = changes[taken].Ticks;
            levels = (levels & effect.Keep) | effect.Set;
            moments[open] = new() { Time = ticks, Levels = levels };
        }

        _open = open;
        return taken;
    }

    private void ApplyAny(Change change)
    {
        if (change.Ticks != _moments[_open].Time)
            CloseMoment();
        Span<Effect> effects = EffectsOf(change.Wire);
        ref Moment moment = ref _moments[_open];
        moment = new() { Time = change.Ticks, Levels = (moment.Levels & effects[change.Level].Keep) | effects[change.Level].Set };

        bool isUnknown = change.Level == Change.Unknown;
        _unknown = isUnknown ? _unknown | effects[Change.High].Set : _unknown & effects[Change.High].Keep;
        effects[Change.Low].AltersUnknown = effects[Change.High].AltersUnknown = isUnknown;
        effects[Change.Unknown].AltersUnknown = !isUnknown;
    }

    private Span<Effect> EffectsOf(int wire) => _effects.AsSpan(wire * Change.CodesPerWire, Change.CodesPerWire);

    private void CloseMoment()
    {
        if (_unknown != _batchUnknown || _open == BatchSteps)
            Flush();
        _batchUnknown = _unknown;
        _moments[_open + 1] = _moments[_open];
        _open++;
    }

    /// <summary>Turns the complete moments into steps where they lie, and hands over those that change something.</summary>
    private void Flush()
    {
        if (_open == 0)
            return;
        Span<Moment> moments = _moments.AsSpan(0, _open);
        bool continues = _lastStep is { } last && last.Unknown == _batchUnknown;
        moments = moments[..DropRepeats(moments, continues ? _lastStep!.Value.Levels : ~moments[0].Levels)];
        if (!moments.IsEmpty && !IsStopped)
        {
            TickScale scale = _scale;
            foreach (ref Moment moment in moments)
                moment.Time = scale.ToPicoseconds(moment.Time);
            _lastStep = (moments[^1].Levels, _batchUnknown);
            UInt128 unknown = Unsafe.BitCast<Vector128<ulong>, UInt128>(_batchUnknown);
            IsStopped = !_handler(MemoryMarshal.Cast<Moment, PinStep>(moments), unknown);
        }

        _moments[0] = _moments[_open];
        _open = 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int DropRepeats(Span<Moment> moments, Vector128<ulong> before)
    {
        int kept = 0;
        for (int i = 0; i < moments.Length; i++)
        {
            if (moments[i].Levels == before)
                continue;
            before = moments[i].Levels;
            if (kept != i)
                moments[kept] = moments[i];
            kept++;
        }

        return kept;
    }

    /// <summary>Laid out as a <see cref="PinStep"/>. The time is in ticks until the moment is handed over.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 8)]
    private struct Moment
    {
        public long Time;
        public Vector128<ulong> Levels;
    }

    /// <summary>What one wire's taking one level does to the pins.</summary>
    private struct Effect
    {
        public Vector128<ulong> Keep;
        public Vector128<ulong> Set;
        public bool AltersUnknown;
    }
}
