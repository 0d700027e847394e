using System.Device.Gpio;
using Latchlight.Drivers;

namespace Latchlight.Simulation;

/// <summary>The controller of a bench's lines, which tells drivers of the bench's time.</summary>
internal sealed class BenchController(BenchWires wires) : GpioController(new BenchGpioDriver(wires)), IHasClock
{
    public DriverClock Clock => wires.Clock;
}

/// <summary>A bench's lines, for the library's drivers.</summary>
internal sealed class BenchTransport(BenchWires wires) : PinTransport
{
    public override DriverClock Clock => wires.Clock;

    public override void OpenOutput(int line, bool level) => Write(line, level);

    public override void OpenInput(int line, bool isPulledUp)
    {
        // A bench's lines need no setting up.
    }

    public override void Write(int line, bool level) => wires.WriteLine(line, level);

    public override bool[] Read(params IReadOnlyList<int> lines) => [.. lines.Select(wires.ReadLine)];
}

/// <summary>A bench's lines, for a program's own code.</summary>
internal sealed class BenchGpioDriver(BenchWires wires) : GpioDriver
{
    private readonly Dictionary<int, PinMode> _modes = [];

    protected override int PinCount => wires.LineCount;

    protected override void OpenPin(int pinNumber) => _modes[pinNumber] = PinMode.Input;

    protected override void ClosePin(int pinNumber) => _modes.Remove(pinNumber);

    protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => _modes.GetValueOrDefault(pinNumber);

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber) => wires.ReadLine(pinNumber);

    protected override void Write(int pinNumber, PinValue value) => wires.WriteLine(pinNumber, value == PinValue.High);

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
