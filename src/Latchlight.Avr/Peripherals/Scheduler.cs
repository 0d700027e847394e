using Latchlight.Avr.Core;

namespace Latchlight.Avr.Peripherals;

/// <summary>
/// Calls each peripheral at the cycle when it next has something to do, so that none is stepped on every cycle.
/// </summary>
internal sealed class Scheduler(Cpu cpu)
{
    private const long Never = long.MaxValue;

    private readonly List<Action> _actions = [];
    private long[] _dueCycles = [];

    /// <summary>The present cycle. During an alarm's action, the exact cycle for which the alarm was set.</summary>
    public long Now { get; private set; } = cpu.Cycle;

    /// <summary>No alarm is due before this cycle.</summary>
    public long NextCycle { get; private set; } = Never;

    public Alarm AddAlarm(Action action)
    {
        _actions.Add(action);
        _dueCycles = [.. _dueCycles, Never];
        return new(this, _actions.Count - 1);
    }

    /// <summary>Runs, in order of time, every alarm that is due by the given cycle.</summary>
    public void AdvanceTo(long cycle)
    {
        if (NextCycle <= cycle)
            RunAlarms(cycle);
        Now = cycle;
    }

    private void RunAlarms(long cycle)
    {
        while (true)
        {
            long[] dueCycles = _dueCycles;
            int first = 0;
            long firstCycle = Never;
            for (int index = 0; index < dueCycles.Length; index++)
            {
                if (dueCycles[index] < firstCycle)
                {
                    first = index;
                    firstCycle = dueCycles[index];
                }
            }

            NextCycle = firstCycle;
            if (firstCycle > cycle)
                return;
            Now = firstCycle;
            dueCycles[first] = Never;
            _actions[first]();
        }
    }

    private void Set(int index, long cycle)
    {
        _dueCycles[index] = cycle;
        NextCycle = Math.Min(NextCycle, cycle);
        cpu.Deadline = Math.Min(cpu.Deadline, cycle);
    }

    /// <summary>One action that can be set to run once, at a later cycle.</summary>
    internal readonly struct Alarm(Scheduler scheduler, int index)
    {
        public bool IsSet => scheduler._dueCycles[index] != Never;

        public void SetAfter(long cycles) => scheduler.Set(index, scheduler.Now + cycles);

        public void Cancel() => scheduler.Set(index, Never);
    }
}
