using Latchlight.Avr;
using Latchlight.Faces;

namespace Latchlight.Captures;

/// <summary>
/// Runs an Arduino's firmware from power-on, finds the display on its pins, and decodes what the display shows.
/// </summary>
/// <remarks>
/// The run goes as fast as it can, in memory that does not grow. One thread at a time may use it, and events come on that thread.
/// </remarks>
public sealed class FirmwareRun
{
    /// <summary>The most characters that <see cref="Serial"/> keeps.</summary>
    public const int MaxSerialLength = 1 << 20;

    private const int MinClockHertz = 32_000, MaxClockHertz = 32_000_000;

    /// <summary>After this many of the chip's cycles, events are raised and cancellation is checked.</summary>
    private const int SliceCycles = 100_000;

    private readonly DrivenChip _board;
    private readonly StepDecoder _decoder;
    private readonly PinRecorder _pins;
    private readonly SerialText _serial = new();
    private TimeSpan _requestedTime;
    private bool _isFinished;

    /// <summary>Loads an Intel HEX or ELF file into a chip.</summary>
    /// <exception cref="InputException">The file cannot be read, is damaged, or is not firmware for the ATmega328P.</exception>
    /// <exception cref="SettingException">An option is wrong.</exception>
    public FirmwareRun(string path, FirmwareOptions? options = null)
        : this(Load(path), options ?? new())
    {
    }

    /// <inheritdoc cref="FirmwareRun(string, FirmwareOptions?)"/>
    /// <param name="stream">The file's content, which is read to its end.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <param name="options">How to run it.</param>
    public FirmwareRun(Stream stream, string name, FirmwareOptions? options = null)
        : this(Load(stream, name), options ?? new())
    {
    }

    private FirmwareRun(FirmwareImage firmware, FirmwareOptions options)
    {
        if (options.ClockHertz is < MinClockHertz or > MaxClockHertz)
        {
            throw new SettingException(Setting.FirmwareClock,
                $"A clock of {Quantities.Format(options.ClockHertz, "Hz")} is out of range. Use 32 kHz to 32 MHz.");
        }

        _board = new(firmware, options.ClockHertz, options.Inputs);
        _board.Chip.SerialSent += _serial.Add;
        IReadOnlyDictionary<string, string>? given = options.Display.Pins;
        _pins = new(_board, namedPins: given?.Values.Aggregate(0u, (mask, pin) => mask | (1u << NumberOf(pin))) ?? 0);
        Dictionary<string, string>? roles =
            given?.ToDictionary(role => role.Key, role => PinNames[NumberOf(role.Value)], StringComparer.OrdinalIgnoreCase);
        _decoder = new(PinNames, options.Display with { PowerUp = true, IsOutput = _pins.IsOutput, Pins = roles });
        _decoder.SetupFound += setup => DisplayFound?.Invoke(setup);
        _decoder.StateChanged += state => StateChanged?.Invoke(state);
    }

    /// <summary>Raised once, before the first state, when the display and its pins are known.</summary>
    public event Action<DecodeSetup>? DisplayFound;

    /// <summary>
    /// Raised for each change in what is lit or in a control word. The first ones wait until the display is found.
    /// </summary>
    public event Action<DisplayState>? StateChanged;

    /// <summary>Raised with the next changes of the pins in <see cref="PinNames"/>. The first step is at time zero.</summary>
    public event Action<ReadOnlySpan<PinStep>>? PinsChanged;

    /// <summary>Raised with the next text that the firmware has printed.</summary>
    public event Action<string>? Printed;

    /// <summary>The longest that firmware can be run.</summary>
    public static TimeSpan MaxDuration { get; } = TimeSpan.FromDays(25);

    /// <summary>The pin of each bit of a step: D0 to D13, and then A0 to A5.</summary>
    public static IReadOnlyList<string> PinNames { get; } =
        [.. Enumerable.Range(0, ArduinoPins.Count).Select(ArduinoPins.NameOf)];

    /// <summary>The chip's time since power-on.</summary>
    public PinTime Time => _board.Time;

    /// <summary>The display and its pins. Null until they are found, which may be only at <see cref="Finish"/>.</summary>
    public DecodeSetup? Setup => _decoder.Setup;

    /// <inheritdoc cref="CaptureDecoder.IsDetected"/>
    public bool IsDetected => _decoder.IsDetected;

    /// <inheritdoc cref="CaptureDecoder.Alternatives"/>
    public IReadOnlyList<DecodeSetup> Alternatives => _decoder.Alternatives;

    /// <summary>What the firmware has printed so far, up to <see cref="MaxSerialLength"/>.</summary>
    public string Serial => _serial.ToString();

    /// <summary>Whether a crash has stopped the chip for good.</summary>
    public bool HasCrashed => _board.Chip.HasCrashed;

    /// <summary>The inputs whose pull-up is on, which is how firmware expects a button.</summary>
    public IReadOnlyList<string> PulledUpPins => [.. PinNames.Where((_, pin) => _board.Chip.UseOf(pin) == PinUse.InputPullUp)];

    /// <summary>
    /// The findings so far. Those about the display's traffic get their lines of source only at <see cref="Finish"/>.
    /// </summary>
    public IReadOnlyList<Finding> Findings =>
        _decoder.ResultSoFar()?.WithFindings(FirmwareFaults()).Findings ?? [.. FirmwareFaults()];

    /// <summary>What the firmware used that is not simulated, and the like. Each is a sentence or two.</summary>
    public IReadOnlyList<string> Notes => _serial.IsCutShort
        ? [.. FirmwareFindings.Notes(_board.Chip), $"Only the first {MaxSerialLength} characters of the serial output are kept."]
        : [.. FirmwareFindings.Notes(_board.Chip)];

    /// <summary>Whether a file's name is that of firmware, or of something that people take for it.</summary>
    public static bool IsFirmware(string fileName) =>
        Path.GetExtension(fileName).ToUpperInvariant() is ".HEX" or ".IHEX" or ".ELF" or ".INO" or ".UF2";

    /// <summary>Runs on for some of the chip's time. It returns early if the chip crashes or the call is cancelled.</summary>
    /// <exception cref="SettingException">The time is negative, or the run would exceed <see cref="MaxDuration"/>.</exception>
    /// <exception cref="InvalidOperationException">The run is finished.</exception>
    public void Run(TimeSpan duration, CancellationToken cancellation = default)
    {
        ThrowIfFinished();
        if (duration < TimeSpan.Zero || duration > MaxDuration - _requestedTime)
            throw new SettingException(Setting.FirmwareDuration, $"Firmware can be run for up to {MaxDuration.Days} days.");

        // Counting from power-on keeps the few cycles by which each call overshoots from adding up.
        _requestedTime += duration;
        long endCycle = _board.CyclesIn(_requestedTime);
        while (_board.Chip.Cycle < endCycle && !HasCrashed && !cancellation.IsCancellationRequested)
        {
            _board.RunUntil(Math.Min(endCycle, _board.Chip.Cycle + SliceCycles));
            DeliverSlice(isEnd: false);
        }

        if (_board.Chip.Cycle < endCycle)
            _requestedTime = Time.ToTimeSpan();
    }

    /// <summary>Drives an input from now on, as a button does.</summary>
    /// <param name="pin">The pin, as printed on the board.</param>
    /// <param name="isHigh">Null lets go of the pin.</param>
    /// <exception cref="SettingException">There is no such pin.</exception>
    public void SetInput(string pin, bool? isHigh)
    {
        var input = new FirmwareInput(pin, isHigh switch
        {
            true => FirmwareInput.HighVolts,
            false => 0,
            null => null,
        });
        _board.SetInputNow(input.CheckedPin(), input.Volts);
    }

    /// <summary>Ends the run, and raises the last states.</summary>
    /// <param name="cancellation">Gives up the search for the findings' lines of source, which runs the firmware again.</param>
    /// <returns>The result. If no display was found, it has no last state, and a finding says what the pins did.</returns>
    /// <exception cref="InvalidOperationException">The run is finished already.</exception>
    public DecodeResult Finish(CancellationToken cancellation = default)
    {
        ThrowIfFinished();
        _isFinished = true;
        DeliverSlice(isEnd: true);
        DecodeResult result = _decoder.Finish() ?? FirmwareFindings.EmptyResult(Time, _pins);
        result = result.WithFindings(FirmwareFindings.PinsNotOutputs(_board, _pins, Setup));
        result = result.WithFindings(FirmwareFindings.PinsLeftOpen(_pins, Setup, result.Findings));
        Dictionary<PinTime, string> sources = _board.FindSources(result.Findings.Select(finding => finding.Time), cancellation);

        // The chip's own findings are about no edge, and have their lines already.
        result = result.WithSources(finding => sources.GetValueOrDefault(finding.Time))
            .WithFindings(FirmwareFindings.Faults(_board));
        return Setup is null || FirmwareFindings.IsSilent(_pins.Tally, Setup, result)
            ? result.WithFindings([FirmwareFindings.NoDisplay(_board, _pins.Tally, _decoder.NearestMiss)])
            : result;
    }

    private static FirmwareImage Load(string path)
    {
        using FileStream stream = TextFile.Open(path);
        return Load(stream, path);
    }

    private static FirmwareImage Load(Stream stream, string name)
    {
        try
        {
            return FirmwareImage.Read(stream);
        }
        catch (FirmwareException error)
        {
            throw new InputException(name, error.Place, error.Cause, error);
        }
    }

    private static int NumberOf(string pin) => ArduinoPins.TryParse(pin, out int number) && number < ArduinoPins.Count
        ? number
        : throw new SettingException(
            Setting.Channels, $"An Uno or Nano has no digital pin {Printable.Quote(pin)}. Use D0 to D13, or A0 to A5.");

    private IEnumerable<Finding> FirmwareFaults() =>
        FirmwareFindings.PinsNotOutputs(_board, _pins, Setup).Concat(FirmwareFindings.Faults(_board));

    private void DeliverSlice(bool isEnd)
    {
        if (PinsChanged is { } handler && _pins.AllSteps() is { IsEmpty: false } steps)
            handler(steps);
        _decoder.Feed(_pins.TakeDisplaySteps());
        _decoder.AdvanceTo(Time);
        if (_serial.TakeNew(isEnd) is { Length: > 0 } text)
            Printed?.Invoke(text);
    }

    private void ThrowIfFinished()
    {
        if (_isFinished)
            throw new InvalidOperationException("The run is finished.");
    }
}
