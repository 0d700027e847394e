namespace Latchlight.Avr.Peripherals;

/// <summary>A register of interrupt flags and its register of enable bits, such as TIFR0 and TIMSK0.</summary>
internal sealed class InterruptFlags
{
    private readonly Interrupts _interrupts;
    private readonly (int Mask, Vector Vector)[] _sources;
    private int _flags;

    public InterruptFlags(IoBus bus, int flagAddress, int enableAddress, params (int Mask, Vector Vector)[] sources)
    {
        _interrupts = bus.Interrupts;
        _sources = sources;
        int usedBits = sources.Sum(source => source.Mask);
        bus.Map(flagAddress, () => _flags, Clear, actsOnOnes: true);
        bus.Map(enableAddress, () => Enabled, value =>
        {
            Enabled = value & usedBits;
            Update();
        });
        foreach ((int mask, Vector vector) in sources)
            _interrupts.OnServed(vector, () => Clear(mask));
    }

    /// <summary>Raised after the flags or the enable bits have been changed.</summary>
    public event Action? Changed;

    public int Enabled { get; private set; }

    public void Set(int mask)
    {
        if ((mask & ~_flags) == 0)
            return;
        _flags |= mask;
        Update();
    }

    public void Clear(int mask)
    {
        _flags &= ~mask;
        Update();
    }

    private void Update()
    {
        foreach ((int mask, Vector vector) in _sources)
            _interrupts.Request(vector, (_flags & Enabled & mask) != 0);
        Changed?.Invoke();
    }
}
