using System.Device.Gpio;
using Latchlight.Drivers;

namespace Latchlight.Simulation;

/// <summary>The controller of a bench's lines, which tells drivers of the bench's time.</summary>
internal sealed class BenchController(BenchWires wires) : GpioController(new BenchGpioDriver(wires)), IHasClock
{
    public DriverClock Clock => wires.Clock;
}

/// <summary>
/// A bench's lines. Those that lead nowhere can be opened too, as on a board, and keep what is written to them.
/// </summary>
internal sealed class BenchGpioDriver(BenchWires wires) : GpioDriver
{
    private readonly Dictionary<int, PinMode> _modes = [];
    private readonly Dictionary<int, PinValue> _looseLines = [];

    protected override int PinCount => wires.LineCount;

    protected override void OpenPin(int pinNumber) => _modes[pinNumber] = PinMode.Input;

    protected override void ClosePin(int pinNumber) => _modes.Remove(pinNumber);

    protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => _modes.GetValueOrDefault(pinNumber);

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber) =>
        wires.RoleOf(pinNumber) is { } role ? wires.LevelOf(role) : _looseLines.GetValueOrDefault(pinNumber);

    protected override void Write(int pinNumber, PinValue value)
    {
        UInt128 mask = 0;
        if (wires.RoleOf(pinNumber) is { } role)
            mask = UInt128.One << role;
        else
            _looseLines[pinNumber] = value;
        wires.Write(mask, value == PinValue.High ? mask : 0);
    }

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
            throw NoEvents();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
            throw NoEvents();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw NoEvents();

    private static NotSupportedException NoEvents() =>
        new($"A bench's lines raise no events. Use {nameof(Bench)}.{nameof(Bench.PinsChanged)}.");
}
