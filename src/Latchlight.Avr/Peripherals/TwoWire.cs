namespace Latchlight.Avr.Peripherals;

/// <summary>
/// The I²C interface on an empty bus: as master it gets no acknowledgement, and as slave it is never addressed.
/// </summary>
/// <remarks>It does not move A4 and A5.</remarks>
internal sealed class TwoWire
{
    public const int Twcr = 0xBC;

    private const int Twbr = 0xB8, Twsr = 0xB9, Twar = 0xBA, Twdr = 0xBB, Twamr = 0xBD;
    private const int StepDone = 0x80, Start = 0x20, Stop = 0x10, Enable = 0x04, InterruptEnable = 0x01;

    private readonly IoBus _bus;
    private readonly Scheduler.Alarm _done;
    private int _control, _bitRate, _prescaler, _data = 0xFF;
    private Status _status = Status.Idle;

    public TwoWire(IoBus bus)
    {
        _bus = bus;
        _done = bus.Scheduler.AddAlarm(() => SetControl(_control | StepDone));
        bus.MapStored(Twbr, value => _bitRate = value);
        bus.Map(Twsr, () => (int)VisibleStatus | _prescaler, value => _prescaler = value & 3);
        bus.MapStored(Twar, _ => bus.Notices.NotModelled("I²C as a slave", "No master ever addresses it."), initial: 0xFE);
        bus.Map(Twdr, () => _data, value => _data = value);
        bus.Map(Twcr, () => _control, WriteControl);
        bus.MapStored(Twamr);
    }

    /// <summary>From the status code tables of the master transmitter and master receiver modes.</summary>
    private enum Status
    {
        Started = 0x08,
        Restarted = 0x10,
        WriteAddressRefused = 0x20,
        DataRefused = 0x30,
        ReadAddressRefused = 0x48,
        Idle = 0xF8,
    }

    private Status VisibleStatus => (_control & StepDone) != 0 ? _status : Status.Idle;

    private void WriteControl(int value)
    {
        SetControl((value & ~(StepDone | Stop)) | (_control & StepDone & ~value));
        if ((value & Enable) == 0 || (value & (StepDone | Stop)) == (StepDone | Stop))
        {
            _status = Status.Idle;
            _done.Cancel();
        }

        if ((value & (StepDone | Enable)) != (StepDone | Enable))
            return;
        if ((value & Start) != 0)
            Begin(_status == Status.Idle ? Status.Started : Status.Restarted, bits: 1);
        else if (_status is Status.Started or Status.Restarted)
            SendAddress();
        else if (_status != Status.Idle)
            Begin(Status.DataRefused, bits: 9);
    }

    private void SendAddress()
    {
        _bus.Notices.Add(
            NoticeKind.Note,
            $"The firmware looked for an I²C device at address 0x{_data >> 1:X2}. No I²C device is simulated, so none answered.",
            topic: "I²C");
        Begin((_data & 1) != 0 ? Status.ReadAddressRefused : Status.WriteAddressRefused, bits: 9);
    }

    private void Begin(Status outcome, int bits)
    {
        _status = outcome;
        _done.SetAfter(bits * (16 + ((2 * _bitRate) << (2 * _prescaler)))); // "Bit Rate Generator Unit"
    }

    private void SetControl(int value)
    {
        _control = value;
        _bus.Interrupts.Request(Vector.TwoWire, (value & StepDone) != 0 && (value & InterruptEnable) != 0);
    }
}
