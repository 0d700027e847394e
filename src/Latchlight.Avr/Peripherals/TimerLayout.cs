namespace Latchlight.Avr.Peripherals;

internal enum Waveform { Normal, ClearOnMatch, FastPwm, PhaseCorrect, PhaseAndFrequencyCorrect }

/// <summary>One row of a timer's "Waveform Generation Mode Bit Description".</summary>
/// <param name="Waveform">How the timer counts.</param>
/// <param name="Top">The highest count, or <see cref="TopIsCompareA"/> or <see cref="TopIsCapture"/>.</param>
internal readonly record struct TimerMode(Waveform Waveform, int Top)
{
    public const int TopIsCompareA = -1, TopIsCapture = -2;

    public bool IsPwm => Waveform >= Waveform.FastPwm;

    public bool CountsBothWays => Waveform >= Waveform.PhaseCorrect;
}

/// <summary>All that differs between the three timers. Addresses are from the datasheet's "Register Summary".</summary>
internal sealed record TimerLayout
{
    private static readonly int[] SharedDividers = [0, 1, 8, 64, 256, 1024];

    // A reserved mode counts as the normal mode does.
    private static readonly TimerMode[] EightBitModes =
    [
        new(Waveform.Normal, 0xFF), new(Waveform.PhaseCorrect, 0xFF),
        new(Waveform.ClearOnMatch, TimerMode.TopIsCompareA), new(Waveform.FastPwm, 0xFF),
        new(Waveform.Normal, 0xFF), new(Waveform.PhaseCorrect, TimerMode.TopIsCompareA),
        new(Waveform.Normal, 0xFF), new(Waveform.FastPwm, TimerMode.TopIsCompareA),
    ];

    private static readonly TimerMode[] SixteenBitModes =
    [
        new(Waveform.Normal, 0xFFFF),
        new(Waveform.PhaseCorrect, 0xFF), new(Waveform.PhaseCorrect, 0x1FF), new(Waveform.PhaseCorrect, 0x3FF),
        new(Waveform.ClearOnMatch, TimerMode.TopIsCompareA),
        new(Waveform.FastPwm, 0xFF), new(Waveform.FastPwm, 0x1FF), new(Waveform.FastPwm, 0x3FF),
        new(Waveform.PhaseAndFrequencyCorrect, TimerMode.TopIsCapture),
        new(Waveform.PhaseAndFrequencyCorrect, TimerMode.TopIsCompareA),
        new(Waveform.PhaseCorrect, TimerMode.TopIsCapture), new(Waveform.PhaseCorrect, TimerMode.TopIsCompareA),
        new(Waveform.ClearOnMatch, TimerMode.TopIsCapture),
        new(Waveform.Normal, 0xFFFF),
        new(Waveform.FastPwm, TimerMode.TopIsCapture), new(Waveform.FastPwm, TimerMode.TopIsCompareA),
    ];

    public static TimerLayout Timer0 { get; } = new()
    {
        Control = 0x44,
        Count = 0x46,
        CompareA = 0x47,
        Flags = 0x35,
        Enables = 0x6E,
        CompareAVector = Vector.Timer0CompareA,
        PinA = 6,
        PinB = 5,
        ClockPin = 4,
        Dividers = SharedDividers,
        Modes = EightBitModes,
    };

    public static TimerLayout Timer1 { get; } = new()
    {
        Control = 0x80,
        Count = 0x84,
        CompareA = 0x88,
        Flags = 0x36,
        Enables = 0x6F,
        CompareAVector = Vector.Timer1CompareA,
        PinA = 9,
        PinB = 10,
        ClockPin = 5,
        Dividers = SharedDividers,
        Modes = SixteenBitModes,
    };

    public static TimerLayout Timer2 { get; } = new()
    {
        Control = 0xB0,
        Count = 0xB2,
        CompareA = 0xB3,
        Flags = 0x37,
        Enables = 0x70,
        CompareAVector = Vector.Timer2CompareA,
        PinA = 11,
        PinB = 3,
        Dividers = [0, 1, 8, 32, 64, 128, 256, 1024],
        Modes = EightBitModes,
    };

    /// <summary>TCCRnA, which TCCRnB follows.</summary>
    public int Control { get; init; }

    /// <summary>TCNTn.</summary>
    public int Count { get; init; }

    /// <summary>OCRnA, which OCRnB follows.</summary>
    public int CompareA { get; init; }

    /// <summary>TIFRn.</summary>
    public int Flags { get; init; }

    /// <summary>TIMSKn.</summary>
    public int Enables { get; init; }

    /// <summary>The vectors of compare B and overflow follow it.</summary>
    public Vector CompareAVector { get; init; }

    public int PinA { get; init; }

    public int PinB { get; init; }

    /// <summary>The pin Tn, whose edges are counted when the clock select bits go beyond <see cref="Dividers"/>.</summary>
    public int ClockPin { get; init; }

    public required int[] Dividers { get; init; }

    public required TimerMode[] Modes { get; init; }

    public int Max => Modes[0].Top;

    public bool Is16Bit => Max > 0xFF;
}
