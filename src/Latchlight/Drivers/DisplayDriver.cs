using System.Device.Gpio;
using System.Device.Spi;
using System.Globalization;
using System.Runtime.ExceptionServices;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>
/// What the three drivers share. A driver opens its pins when it is made, and starts the chip with the first thing that it sends.
/// </summary>
public abstract class DisplayDriver : IDisplay
{
    private readonly Lock _lock = new();
    private readonly SpiDevice? _spi;
    private IDisposable? _timer;
    private ExceptionDispatchInfo? _timerFailure;
    private bool _isDisposed;

    private protected DisplayDriver(
        Family family, Panel panel, SpiDevice? spi, PinMap pins, GpioController? gpio, bool shouldDispose, DriverOptions? options)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(pins);
        (Panel, _spi, Options) = (panel, spi, options ?? new());
        if (panel.Part.Family != family)
        {
            throw new ArgumentException(
                $"The {panel.Part} is not driven by {GetType().Name}. Use {nameof(DisplayDriver)}.{nameof(Create)}.");
        }

        DriverClock clock = Options.Clock ?? (gpio as IHasClock)?.Clock ?? (spi as IHasClock)?.Clock ?? DriverClock.Real;
        Port = new(panel, Wiring.Check(panel, pins, spi, Options), gpio, shouldDispose, clock, Options.Monitor);
    }

    /// <inheritdoc/>
    public Panel Panel { get; }

    /// <inheritdoc/>
    public abstract bool CanDim { get; }

    /// <inheritdoc/>
    public virtual bool IsRefreshing => false;

    private protected DriverOptions Options { get; }

    private protected PinPort Port { get; }

    /// <summary>Makes the driver for a display of any family on GPIO lines.</summary>
    /// <param name="panel">The display.</param>
    /// <param name="pins">The lines that it is wired to.</param>
    /// <param name="gpio">The controller of those lines. By default, this machine's.</param>
    /// <param name="shouldDispose">Whether to dispose that controller with the driver.</param>
    /// <param name="options">The rarer settings.</param>
    /// <exception cref="ArgumentException">The wiring lacks a pin that the display needs, or has one that it lacks.</exception>
    public static DisplayDriver Create(
        Panel panel, PinMap pins, GpioController? gpio = null, bool shouldDispose = true, DriverOptions? options = null) =>
            panel.Part.Family switch
            {
                Family.Hcms => new HcmsDisplay(panel, pins, gpio, shouldDispose, options),
                Family.M5450 => new M5450Display(panel, pins, gpio, shouldDispose, options),
                _ => new Til311Display(panel, pins, gpio, shouldDispose, options),
            };

    /// <inheritdoc/>
    public void Show(ReadOnlySpan<char> text, Alignment alignment = Alignment.Left)
    {
        using (Enter())
        {
            if (!TryShow(text, alignment))
                throw WhyNot(text);
        }
    }

    /// <inheritdoc/>
    public bool ShowNumber(double value, int decimals = 0, Alignment alignment = Alignment.Right)
    {
        if (decimals is < 0 or > 9)
            throw new ArgumentException($"{decimals} decimals are out of range. Use 0 to 9.");

        Span<char> buffer = stackalloc char[48];
        using (Enter())
        {
            for (; decimals >= 0 && double.IsFinite(value); decimals--)
            {
                if (value.TryFormat(buffer, out int length, ['F', (char)('0' + decimals)], CultureInfo.InvariantCulture)
                    && TryShowNumber(buffer[..length], alignment))
                {
                    return true;
                }
            }

            ShowOverflow();
            return false;
        }
    }

    /// <inheritdoc/>
    public void Scroll(string text, ScrollOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        if (options.Loops < 1 || options.Interval < TimeSpan.Zero)
        {
            throw new ArgumentException(
                $"{options.Loops} loops at {options.Interval} a character are out of range. Use at least 1 loop.");
        }

        ScrollPlan plan;
        using (Enter())
            plan = PlanScroll(text, options.ByColumn);
        long due = Port.Clock.Nanoseconds, interval = (long)options.Interval.TotalNanoseconds / plan.StepsPerCharacter;
        for (long loop = 1; loop <= (options.Loops ?? long.MaxValue); loop++)
        {
            // The last pass stops with the end of the text in view. The others go on until it has left.
            int steps = loop == options.Loops ? Math.Max(plan.Length, plan.Width) : plan.Length + plan.Width;
            for (int step = 0; step < steps; step++)
            {
                Port.Clock.SleepUntil(due, cancellation);
                if (cancellation.IsCancellationRequested)
                    return;
                due = Port.Clock.Nanoseconds + interval;
                using (Enter())
                    plan.Step(step);
            }
        }
    }

    /// <inheritdoc/>
    public void SetBrightness(double fraction)
    {
        if (fraction is not (>= 0 and <= 1))
            throw new ArgumentException($"A brightness of {fraction} is out of range. Use a fraction from 0 to 1.");

        using (Enter())
        {
            if (Options.Dimmer is not { } dimmer)
            {
                Dim(fraction);
                return;
            }

            // An M5450's brightness pin gives light while it is high. BLANK takes it away.
            dimmer.DutyCycle = Panel.Part.Family == Family.M5450 ? fraction : 1 - fraction;
            dimmer.Start();
        }
    }

    /// <inheritdoc/>
    public void Clear()
    {
        using (Enter())
            Darken();
    }

    /// <inheritdoc/>
    public void Refresh()
    {
        using (Enter())
            Resend();
    }

    /// <summary>Finishes the frame that is being sent, stops the timer and releases the pins.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            if (_isDisposed)
                return;
            _isDisposed = true;
        }

        // Outside the lock, for which a last tick may be waiting.
        _timer?.Dispose();
        using (Port)
        using (_spi)
        using (Options.ControlSpi)
        using (Options.Dimmer)
        {
            if (Options.ClearOnDispose)
                Darken();
            if (_timer is not null && _timerFailure is null)
                Settle();
        }

        GC.SuppressFinalize(this);
    }

    internal bool IsWired(int role) => Port.Has(role);

    /// <summary>Takes the wire, so that no other thread's frame comes between.</summary>
    private protected Lock.Scope Enter()
    {
        Lock.Scope scope = _lock.EnterScope();
        if (!_isDisposed && _timerFailure is null)
            return scope;
        scope.Dispose();
        _timerFailure?.Throw();
        throw new ObjectDisposedException(GetType().Name);
    }

    /// <summary>Starts the timer, unless it runs. A tick has the wire, and returns the time of the next.</summary>
    private protected void StartTimer(long due, Func<long> tick)
    {
        if (!_isDisposed)
            _timer ??= Port.Clock.StartTimer(due, Guarded(tick));
    }

    /// <summary>Shows the text, or returns false with nothing changed.</summary>
    private protected abstract bool TryShow(ReadOnlySpan<char> text, Alignment alignment);

    private protected abstract ArgumentException WhyNot(ReadOnlySpan<char> text);

    private protected abstract void ShowOverflow();

    private protected abstract ScrollPlan PlanScroll(string text, bool byColumn);

    private protected abstract void Dim(double fraction);

    private protected abstract void Darken();

    private protected abstract void Resend();

    /// <summary>Leaves the display in a state that is safe without the timer.</summary>
    private protected virtual void Settle()
    {
    }

    private Func<long> Guarded(Func<long> tick) => () =>
    {
        lock (_lock)
        {
            try
            {
                return _isDisposed ? long.MaxValue : tick();
            }
            catch (Exception failure)
            {
                // Thrown here it would end the process, so it waits for the next call.
                _timerFailure = ExceptionDispatchInfo.Capture(failure);
                return long.MaxValue;
            }
        }
    };

    private bool TryShowNumber(Span<char> number, Alignment alignment)
    {
        if (number[0] == '-' && !number.ContainsAnyInRange('1', '9'))
            number = number[1..];
        if (number[0] == '-' && Panel.Part.Family == Family.Til311)
            return false;
        if (TryShow(number, alignment))
            return true;

        // Dropping the zero of 0.5 saves a digit, and is the only way that a ±1 can show it.
        int zero = number[0] == '-' ? 1 : 0;
        if (!number[zero..].StartsWith("0."))
            return false;
        number[zero] = number[0];
        return TryShow(number[1..], alignment);
    }
}
