using static Latchlight.Tests.Avr.Register;

namespace Latchlight.Tests.Avr;

/// <summary>Expected values are from the datasheet's "Active Clock Domains and Wake-up Sources".</summary>
public sealed class SleepTests
{
    // SMCR, with its enable bit.
    private const int Idle = 0x01, NoiseReduction = 0x03, PowerDown = 0x05, PowerSave = 0x07, Standby = 0x0D;

    /// <summary>Longer than an EEPROM write and the crystal's start-up together.</summary>
    private const int MaxWaitCycles = 80_000;

    private readonly IdleChip _chip = new(IdleChip.Sei, IdleChip.Sleep);

    [Theory]
    [InlineData(Idle, true)]
    [InlineData(NoiseReduction, false)]
    [InlineData(PowerDown, false)]
    [InlineData(PowerSave, false)]
    [InlineData(Standby, false)]
    public void The_end_of_a_printed_byte_wakes_the_chip_only_from_idle(int mode, bool wakes)
    {
        _chip[Ucsr0B] = 0x48;
        _chip[Udr0] = 'A';
        Assert.Equal(wakes, WakesFrom(mode));
    }

    [Theory]
    [InlineData(Idle, true)]
    [InlineData(NoiseReduction, true)]
    [InlineData(PowerDown, false)]
    public void The_end_of_an_EEPROM_write_does_not_wake_the_chip_from_power_down(int mode, bool wakes)
    {
        _chip[Eecr] = 0x04;
        _chip[Eecr] = 0x0A;
        Assert.Equal(wakes, WakesFrom(mode));
    }

    [Theory]
    [InlineData(Idle, true)]
    [InlineData(NoiseReduction, true)]
    [InlineData(PowerSave, false)]
    public void The_two_lightest_modes_start_a_conversion(int mode, bool wakes)
    {
        _chip[Adcsra] = 0x8F;
        Assert.Equal(wakes, WakesFrom(mode));
        Assert.Empty(_chip.Notices);
    }

    [Fact]
    public void An_interrupt_that_is_pending_already_ends_any_sleep()
    {
        _chip[Ucsr0B] = 0x28;
        Assert.True(WakesFrom(PowerDown));
    }

    /// <summary>Looks often, since the NOPs wrap round to the SLEEP instruction again.</summary>
    private bool WakesFrom(int mode)
    {
        _chip[Smcr] = mode;
        _chip.Wait(4);
        Assert.True(_chip.IsAsleep);
        for (int waited = 0; waited < MaxWaitCycles && _chip.IsAsleep; waited += 100)
            _chip.Wait(100);
        return !_chip.IsAsleep;
    }
}
