using System.Device.Gpio;

namespace Latchlight.Drivers;

/// <summary>The lines of a <see cref="GpioController"/> that the caller supplies.</summary>
internal sealed class ControllerTransport(GpioController gpio, bool shouldDispose) : PinTransport
{
    private readonly HashSet<int> _opened = [];

    public override DriverClock Clock => (gpio as IHasClock)?.Clock ?? DriverClock.Real;

    public override void OpenOutput(int line, bool level)
    {
        gpio.OpenPin(line, PinMode.Output, level);
        _opened.Add(line);
    }

    public override void OpenInput(int line, bool isPulledUp)
    {
        gpio.OpenPin(line, isPulledUp ? PinMode.InputPullUp : PinMode.Input);
        _opened.Add(line);
    }

    // The span overload allocates nothing. It gets one edge per call, because port expanders merge a span.
    public override void Write(int line, bool level) => gpio.Write([new PinValuePair(line, level)]);

    public override bool[] Read(params IReadOnlyList<int> lines) => [.. lines.Select(line => gpio.Read(line) == PinValue.High)];

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (shouldDispose)
        {
            gpio.Dispose();
            return;
        }

        foreach (int line in _opened.Where(gpio.IsPinOpen))
            gpio.ClosePin(line);
    }
}
