using System.Device.Gpio;
using System.Device.Spi;
using System.Globalization;
using System.Runtime.ExceptionServices;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Power;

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

    /// <summary>Checks the wiring. The derived constructor checks the rest, and then calls <see cref="OpenLines"/>.</summary>
    private protected DisplayDriver(
        Family family, Panel panel, PinMap pins, PinTransport transport, SpiDevice? spi, DriverOptions? options)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(pins);
        if (panel.Part.Family != family)
        {
            throw new ArgumentException(
                $"The {panel.Part} is not driven by {GetType().Name}. Use {nameof(DisplayDriver)}.{nameof(Create)}.");
        }

        Wiring wiring = new Wiring(panel, pins).RequireDrivable(hasSpi: spi is not null);
        Panel = wiring.Panel;
        Options = options ?? new();
        Budget = BudgetKeeper.Of(Panel, Options.Budget, Options.LogicSupply);
        Port = new(wiring, transport, Options.Clock ?? (spi as IHasClock)?.Clock ?? transport.Clock, Options.Monitor);
        Dimmer = Dimmer.Of(Port, Options);
        _spi = spi;
    }

    /// <inheritdoc/>
    public Panel Panel { get; }

    /// <inheritdoc/>
    public abstract bool CanDim { get; }

    /// <inheritdoc/>
    public virtual bool IsRefreshing => false;

    internal PinPort Port { get; }

    private protected DriverOptions Options { get; }

    private protected BudgetKeeper? Budget { get; }

    private protected Dimmer? Dimmer { get; }

    /// <summary>Makes the driver for a display of any family on GPIO lines.</summary>
    /// <param name="panel">The display.</param>
    /// <param name="pins">The lines that it is wired to.</param>
    /// <param name="gpio">The controller of those lines. By default, this machine's.</param>
    /// <param name="shouldDispose">Whether to dispose that controller with the driver.</param>
    /// <param name="options">The rarer settings.</param>
    /// <exception cref="ArgumentException">The wiring lacks a pin that the display needs, or has one that it lacks.</exception>
    public static DisplayDriver Create(
        Panel panel, PinMap pins, GpioController? gpio = null, bool shouldDispose = true, DriverOptions? options = null) =>
            Create(panel, pins, TransportOf(gpio, shouldDispose), spi: null, options);

    /// <summary>Makes the driver for a display of any family on a transport, such as an Arduino.</summary>
    /// <param name="transport">The way to the lines. The driver disposes it.</param>
    /// <param name="panel">The display.</param>
    /// <param name="pins">The lines that it is wired to.</param>
    /// <param name="options">The rarer settings.</param>
    /// <exception cref="ArgumentException">The wiring lacks a pin that the display needs, or has one that it lacks.</exception>
    /// <exception cref="NotSupportedException">The transport is too slow for the display.</exception>
    public static DisplayDriver Open(PinTransport transport, Panel panel, PinMap pins, DriverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(transport);
        return Create(panel, pins, transport, spi: null, options);
    }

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
            throw new SettingException(Setting.None, $"{decimals} decimals are out of range. Use 0 to 9.");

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
        using IEnumerator<PinTime> steps = ScrollSteps(text, options).GetEnumerator();
        while (!cancellation.IsCancellationRequested && steps.MoveNext())
            Port.Clock.SleepUntil(Port.Clock.Nanoseconds + steps.Current.Nanoseconds, cancellation);
    }

    /// <summary>Scrolls as <see cref="Scroll"/> does, but leaves the waiting to the caller.</summary>
    /// <returns>Shows each step as it is enumerated, and gives the time to wait before the next. The last gives zero.</returns>
    /// <exception cref="ArgumentException">The text has a character that the part cannot show. No pin has moved.</exception>
    public IEnumerable<PinTime> ScrollSteps(string text, ScrollOptions? options = null)
    {
        options ??= new();
        if (options.Loops < 1)
            throw new SettingException(Setting.ScrollLoops, $"{options.Loops} loops are out of range. Use at least 1 loop.");
        if (options.Interval < TimeSpan.Zero)
            throw new SettingException(Setting.ScrollInterval, $"An interval of {options.Interval} is negative. Use 0 or more.");
        using (Enter())
            return Steps(PlanScroll(text, options.ByColumn), options);
    }

    /// <inheritdoc/>
    public void SetBrightness(double fraction)
    {
        if (fraction is not (>= 0 and <= 1))
        {
            throw new SettingException(Setting.Brightness,
                $"A brightness of {fraction} is out of range. Use a fraction from 0 to 1.");
        }

        using (Enter())
        {
            if (Dimmer is null)
                Dim(fraction);
            else
                Dimmer.Set(fraction);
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
        using (Port.Transport)
        using (_spi)
        using (Options.ControlSpi)
        using (Options.Dimmer)
        {
            if (Options.ClearOnDispose)
                Darken();
            if (_timer is not null && _timerFailure is null)
                LeaveSafeWithoutTimer();
            if (Options.ClearOnDispose || _timer is not null)
                Port.Transport.Flush();
        }

        GC.SuppressFinalize(this);
    }

    internal static DisplayDriver Create(
        Panel panel, PinMap pins, PinTransport transport, SpiDevice? spi, DriverOptions? options) =>
        panel.Part.Family switch
        {
            Family.Hcms => new HcmsDisplay(panel, pins, transport, spi, options),
            Family.M5450 => new M5450Display(panel, pins, transport, spi, options),
            _ => new Til311Display(panel, pins, transport, options),
        };

    private protected static PinTransport TransportOf(GpioController? gpio, bool shouldDispose) =>
        gpio is null ? new HostTransport() : new ControllerTransport(gpio, shouldDispose);

    private protected void OpenLines()
    {
        try
        {
            Port.Open();
            Dimmer?.Open();
            Port.Transport.Flush();
        }
        catch
        {
            Port.Transport.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Locks the lines, so that no other thread's frame comes between. Disposing the result flushes and unlocks.
    /// </summary>
    private protected LockedLines Enter()
    {
        Lock.Scope scope = _lock.EnterScope();
        if (!_isDisposed && _timerFailure is null)
            return new(scope, Port.Transport);
        scope.Dispose();
        _timerFailure?.Throw();
        throw new ObjectDisposedException(GetType().Name);
    }

    /// <summary>Starts the timer, unless it runs. A tick holds the lock, and returns the time of the next tick.</summary>
    private protected void StartTimer(long dueNanoseconds, Func<long> tick)
    {
        if (!_isDisposed)
            _timer ??= Port.Clock.StartTimer(dueNanoseconds, Guarded(tick));
    }

    /// <summary>Shows the text, or returns false with nothing changed.</summary>
    private protected abstract bool TryShow(ReadOnlySpan<char> text, Alignment alignment);

    private protected abstract ArgumentException WhyNot(ReadOnlySpan<char> text);

    private protected abstract void ShowOverflow();

    /// <summary>Whether the part has a minus sign.</summary>
    private protected virtual bool CanShowNegative => true;

    private protected abstract ScrollPlan PlanScroll(string text, bool byColumn);

    private protected abstract void Dim(double fraction);

    private protected abstract void Darken();

    private protected abstract void Resend();

    private protected virtual void LeaveSafeWithoutTimer()
    {
    }

    private IEnumerable<PinTime> Steps(ScrollPlan plan, ScrollOptions options)
    {
        long stepNanoseconds = (long)options.Interval.TotalNanoseconds / plan.StepsPerCharacter;
        for (long loop = 1; loop <= (options.Loops ?? long.MaxValue); loop++)
        {
            // The last pass stops with the end of the text in view. The others go on until it has left.
            bool isLastLoop = loop == options.Loops;
            int steps = isLastLoop ? Math.Max(plan.Length, plan.Width) : plan.Length + plan.Width;
            for (int step = 0; step < steps; step++)
            {
                long nextDue = Port.Clock.Nanoseconds + stepNanoseconds;
                using (Enter())
                    plan.Step(step);
                long wait = isLastLoop && step == steps - 1 ? 0 : nextDue - Port.Clock.Nanoseconds;
                yield return PinTime.FromNanoseconds(Math.Clamp(wait, 0, PinTime.MaxValue.Nanoseconds));
            }
        }
    }

    private Func<long> Guarded(Func<long> tick) => () =>
    {
        lock (_lock)
        {
            try
            {
                if (_isDisposed)
                    return long.MaxValue;
                long nextDue = tick();
                Port.Transport.Flush();
                return nextDue;
            }
            catch (Exception failure)
            {
                // An exception on this thread would end the process, so the next call throws it.
                _timerFailure = ExceptionDispatchInfo.Capture(failure);
                return long.MaxValue;
            }
        }
    };

    private bool TryShowNumber(Span<char> number, Alignment alignment)
    {
        if (number[0] == '-' && !number.ContainsAnyInRange('1', '9'))
            number = number[1..];
        if (number[0] == '-' && !CanShowNegative)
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

    /// <summary>Holds the driver's lock for one call. Disposing it flushes the transport and releases the lock.</summary>
    private protected ref struct LockedLines(Lock.Scope scope, PinTransport transport)
    {
        private Lock.Scope _scope = scope;

        public void Dispose()
        {
            try
            {
                transport.Flush();
            }
            finally
            {
                _scope.Dispose();
            }
        }
    }
}
