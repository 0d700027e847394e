namespace Latchlight;

/// <summary>The values of <see cref="Finding.Code"/>. Later versions may add more.</summary>
public static class FindingCodes
{
    /// <summary>The clock's frequency is above the limit.</summary>
    public const string ClockTooFast = "clock-too-fast";

    /// <summary>The clock was high too briefly.</summary>
    public const string ClockHigh = "clock-high";

    /// <summary>The clock was low too briefly.</summary>
    public const string ClockLow = "clock-low";

    /// <summary>The clock's duty cycle is outside a TSM module's range.</summary>
    public const string ClockDuty = "clock-duty";

    /// <summary>Data changed too shortly before the edge that takes it.</summary>
    public const string DataSetup = "data-setup";

    /// <summary>Data changed too soon after the edge that takes it.</summary>
    public const string DataHold = "data-hold";

    /// <summary>CE or ENABLE fell too shortly before a rising clock.</summary>
    public const string EnableSetup = "enable-setup";

    /// <summary>CE changed too soon after a rising clock.</summary>
    public const string EnableHold = "enable-hold";

    /// <summary>RS changed too shortly before CE fell.</summary>
    public const string SelectSetup = "select-setup";

    /// <summary>RS changed too soon after CE fell.</summary>
    public const string SelectHold = "select-hold";

    /// <summary>A TIL311's strobe was low too briefly.</summary>
    public const string StrobeShort = "strobe-short";

    /// <summary>RESET was low too briefly.</summary>
    public const string ResetShort = "reset-short";

    /// <summary>RESET stayed low while the display was written.</summary>
    public const string ResetHeld = "reset-held";

    /// <summary>An M5450's clock paused in mid-frame.</summary>
    public const string FrameShort = "frame-short";

    /// <summary>An M5450's frames were a clock or two short, with no long pause between them.</summary>
    public const string FrameLength = "frame-length";

    /// <summary>Control word 1 was latched with a reserved bit set.</summary>
    public const string ControlReserved = "control-reserved";

    /// <summary>A control word had fewer bits than the chain needs.</summary>
    public const string ControlShort = "control-short";

    /// <summary>A control write was not a whole number of words.</summary>
    public const string ControlLength = "control-length";

    /// <summary>The capture holds no control word for an IC, which is drawn as if awake.</summary>
    public const string ControlUnseen = "control-unseen";

    /// <summary>Dots were written, but no IC was ever woken.</summary>
    public const string Asleep = "asleep";

    /// <summary>The ICs of a chain were left with different values of control word 0.</summary>
    public const string ChipsDiffer = "chips-differ";

    /// <summary>The longest dot write is not the chain's length.</summary>
    public const string ChainLength = "chain-length";

    /// <summary>An IC was lit before all its dots were written.</summary>
    public const string RandomDots = "random-dots";

    /// <summary>An HCMS write was not latched, because CLK was never low while CE was high.</summary>
    public const string NotLatched = "not-latched";

    /// <summary>Bytes were sent with the least significant bit first.</summary>
    public const string BitsReversed = "bits-reversed";

    /// <summary>BLANK, or an M5450's ENABLE, kept the display dark from start to end.</summary>
    public const string Blanked = "blanked";

    /// <summary>A PWM setting of zero kept the display dark from start to end.</summary>
    public const string BrightnessZero = "brightness-zero";

    /// <summary>The external oscillator is missing, or its frequency is out of range.</summary>
    public const string OscillatorRange = "oscillator-range";

    /// <summary>The sample rate cannot settle a timing limit.</summary>
    public const string Undersampled = "undersampled";

    /// <summary>The capture ends in mid-write, or its file was cut off.</summary>
    public const string Truncated = "truncated";

    /// <summary>An IC dissipates more than it may.</summary>
    public const string DissipationExceeded = "dissipation-exceeded";

    /// <summary>An IC's junction is hotter than it may be.</summary>
    public const string JunctionTooHot = "junction-too-hot";

    /// <summary>A supply, current, level or temperature is outside its range.</summary>
    public const string OutOfRange = "out-of-range";
}
