using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>
/// The control shift register and the two control words of each IC of a chain, leftmost first. DIN enters the last.
/// Each bit is 0, 1 or unknown, so a capture that begins in mid-traffic yields exactly what its traffic settles.
/// </summary>
internal sealed class ControlChain
{
    private readonly Bits[] _shift;
    private readonly Bits[] _word0;
    private readonly Bits[] _word1;

    public ControlChain(int chips, bool isReset)
    {
        _shift = new Bits[chips];
        _word0 = new Bits[chips];
        _word1 = new Bits[chips];
        if (!isReset)
            Invalidate();
    }

    public int Count => _shift.Length;

    /// <summary>Grows whenever a control word may have changed.</summary>
    public long Version { get; private set; }

    public IEnumerable<ControlWord0?> Words0 => Enumerable.Range(0, Count).Select(Word0);

    /// <summary>The ICs that DIN passes straight through before it reaches the last IC that listens to it.</summary>
    public int ChipsPassedThrough
    {
        get
        {
            int passed = 0;
            while (passed < Count - 1 && IsSimultaneous(Count - 1 - passed) == true)
                passed++;
            return passed;
        }
    }

    /// <summary>
    /// The fewest bits that bring one word to every IC. The leftmost IC feeds nothing, so its mode does not matter.
    /// </summary>
    public int BitsToReachAll => 8 * (1 + Enumerable.Range(1, Count - 1).Count(chip => IsSimultaneous(chip) == false));

    /// <summary>Whether the word that was sent last is a control word 0.</summary>
    public bool HoldsWord0 => _shift[^1].Bit(HcmsSheet.SelectsWord1) == false;

    public ControlWord0? Word0(int chip) => _word0[chip].Unknown == 0 ? new(_word0[chip].Value) : null;

    public byte? Word1(int chip) => _word1[chip].Unknown == 0 ? (byte)(_word1[chip].Value | HcmsSheet.SelectsWord1) : null;

    public bool? IsSimultaneous(int chip) => _word1[chip].Bit(HcmsSheet.SimultaneousBit);

    public bool? IsPrescaled(int chip) => _word1[chip].Bit(HcmsSheet.PrescalerBit);

    public void Shift(bool? bit)
    {
        for (int chip = Count - 1; chip >= 0; chip--)
        {
            bool? passedOn = Output(chip, bit);
            _shift[chip] = new((byte)((_shift[chip].Value << 1) | (bit == true ? 1 : 0)),
                (byte)((_shift[chip].Unknown << 1) | (bit is null ? 1 : 0)));
            bit = passedOn;
        }
    }

    /// <summary>The level of the chain's DOUT for a given level of DIN.</summary>
    public bool? Output(bool? input)
    {
        for (int chip = Count - 1; chip >= 0; chip--)
            input = Output(chip, input);
        return input;
    }

    /// <summary>Table 1, note c: bit 7 chooses the word, and the other keeps its value.</summary>
    /// <returns>A control word 1 that was latched with a reserved bit set, if one was.</returns>
    public byte? Latch()
    {
        Version++;
        byte? reserved = null;
        for (int chip = 0; chip < Count; chip++)
        {
            var word = new Bits((byte)(_shift[chip].Value & 0x7F), (byte)(_shift[chip].Unknown & 0x7F));
            switch (_shift[chip].Bit(HcmsSheet.SelectsWord1))
            {
                case false:
                    _word0[chip] = word;
                    break;
                case true:
                    _word1[chip] = word;
                    reserved = (word.Value & HcmsSheet.ReservedBits) != 0 ? _shift[chip].Value : reserved;
                    break;
                default:
                    _word0[chip] = _word0[chip].Or(word);
                    _word1[chip] = _word1[chip].Or(word);
                    break;
            }
        }

        return reserved;
    }

    public void Reset() => Fill(default);

    public void Invalidate() => Fill(new(0, 0xFF));

    /// <summary>"Serial/Simultaneous Data Output": DOUT is bit 7 of the shift register, or is DIN itself.</summary>
    private bool? Output(int chip, bool? input)
    {
        bool? oldest = _shift[chip].Bit(0x80);
        return IsSimultaneous(chip) switch
        {
            false => oldest,
            true => input,
            null => oldest == input ? input : null,
        };
    }

    private void Fill(Bits bits)
    {
        Version++;
        Array.Fill(_shift, bits);
        Array.Fill(_word0, bits);
        Array.Fill(_word1, bits);
    }

    /// <summary>Eight bits. Those that are unknown are zero in the value.</summary>
    private readonly record struct Bits(byte Value, byte Unknown)
    {
        public bool? Bit(byte mask) => (Unknown & mask) != 0 ? null : (Value & mask) != 0;

        /// <summary>What is known of a byte that is either this one or the other.</summary>
        public Bits Or(Bits other) => new((byte)(Value & other.Value), (byte)(Unknown | other.Unknown | (Value ^ other.Value)));
    }
}
