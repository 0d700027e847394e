using System.Device.Gpio;
using System.Diagnostics;

namespace Latchlight.DriverBenchmark;

/// <summary>Lines that cost nothing to write, and can note the time of each write by a reading of their own.</summary>
internal sealed class FreePins(bool keepsTimes) : GpioDriver
{
    private readonly long _origin = Stopwatch.GetTimestamp();
    private UInt128 _levels;

    /// <summary>The writes so far. Line <c>i</c> is bit <c>i</c>.</summary>
    public List<PinStep> Steps { get; } = new(1 << 12);

    protected override int PinCount => PinStep.MaxPins;

    protected override void Write(int pinNumber, PinValue value)
    {
        if (!keepsTimes)
            return;
        _levels = value == PinValue.High ? _levels | (UInt128.One << pinNumber) : _levels & ~(UInt128.One << pinNumber);
        Steps.Add(new((long)((Stopwatch.GetTimestamp() - _origin) * (1e12 / Stopwatch.Frequency)), _levels));
    }

    protected override void OpenPin(int pinNumber)
    {
    }

    protected override void ClosePin(int pinNumber)
    {
    }

    protected override void SetPinMode(int pinNumber, PinMode mode)
    {
    }

    protected override PinMode GetPinMode(int pinNumber) => PinMode.Output;

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => mode == PinMode.Output;

    protected override PinValue Read(int pinNumber) => throw new NotSupportedException();

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
        throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();
}
