namespace Latchlight.Parts;

/// <summary>A whole display: a chain of HCMS packages, M5450 modules on one bus, or a bank of TIL311 digits.</summary>
public sealed class Panel
{
    /// <summary>Describes a display made of one kind of part.</summary>
    /// <param name="part">The part.</param>
    /// <param name="count">Packages in an HCMS chain, modules on an M5450 bus, or digits in a TIL311 bank.</param>
    /// <exception cref="ArgumentException">The count is out of range for the part.</exception>
    public Panel(Part part, int count = 1)
    {
        ArgumentNullException.ThrowIfNull(part);
        int most = MaxCount(part);
        if (count < 1 || count > most)
        {
            throw new ArgumentException(most == 1 && count > 1
                ? $"A count of {count} is too many: the {part} has no ENABLE pin, so it cannot share a bus. Use an M5450."
                : $"A count of {count} is out of range for the {part}. Use 1 to {most}.");
        }

        (Part, Count) = (part, count);
        Lines = part.Lines == 1 ? 1 : part.Lines * count;
        Board = part.Board;
        Roles = PinRoles.Of(part, count);
    }

    /// <summary>Describes a display made of the part with this number.</summary>
    /// <exception cref="ArgumentException">There is no such part, or the count is out of range for it.</exception>
    public Panel(string part, int count = 1)
        : this(Part.Parse(part), count)
    {
    }

    /// <summary>Describes a display made of M5450 boards.</summary>
    public Panel(Board board, int count = 1)
        : this(board.Chip, count) => Board = board;

    /// <summary>The part that the display is made of.</summary>
    public Part Part { get; }

    /// <summary>How many of that part it has.</summary>
    public int Count { get; }

    /// <summary>The driver ICs in the whole display.</summary>
    public int Chips => Part.Chips * Count;

    /// <summary>The characters or digits of the whole display, a ±1 counted as one.</summary>
    public int Characters => (Board?.Digits.Count ?? Part.Characters) * Count;

    /// <summary>The lines that an HCMS chain is stacked in. The top line is the end of the chain that is sent first.</summary>
    /// <exception cref="ArgumentException">The packages cannot be shared out evenly among that many lines.</exception>
    public int Lines
    {
        get;
        init
        {
            int rows = Part.Family == Family.Hcms ? Part.Lines * Count : 1;
            if (value < 1 || rows % value != 0)
            {
                throw new ArgumentException(Part.Family == Family.Hcms
                    ? $"{Count} × {Part} cannot be stacked in {value} lines. Use a number of lines that divides {rows}."
                    : $"The {Part} has one line. Only HCMS chains can be stacked.");
            }

            field = value;
        }
    }

    /// <summary>The wiring of each M5450's outputs: a module's own, unless another is given. Null for a bare chip.</summary>
    /// <exception cref="ArgumentException">The part lacks an output that the board uses.</exception>
    public Board? Board
    {
        get;
        init
        {
            if (value is not null && Part.Family != Family.M5450)
                throw new ArgumentException($"A board describes the outputs of an M5450, and the {Part} has none. Leave it out.");
            if (value is not null && value.UsedOutputs >> Part.Outputs != 0)
                throw new ArgumentException($"The board uses output 35, which the {Part} lacks. Use an M5451.");
            field = value ?? Part.Board;
        }
    }

    /// <summary>The colour of the LEDs, where it is not the board's or the part's.</summary>
    public LedColour? Colour { get; init; }

    /// <summary>The peak wavelength to draw the LEDs in, in nanometres.</summary>
    public double WavelengthNanometres =>
        (Colour ?? Board?.Colour) is { } colour && colour != Part.Colour
            ? colour.UsualWavelength()
            : Part.Wavelength?.Typical ?? LedColour.HighEfficiencyRed.UsualWavelength();

    /// <summary>The names of the display's logic pins. Role <c>i</c> is bit <c>i</c> of a <see cref="PinStep"/>.</summary>
    public IReadOnlyList<string> Roles { get; }

    /// <summary>The roles that must be wired. The others may be tied to the level at which the part works.</summary>
    public IReadOnlyList<string> RequiredRoles => [.. PinRoles.Required(this).Select(role => Roles[role])];

    /// <summary>The greatest count of a part in one panel.</summary>
    public static int MaxCount(Part part) => part.Family switch
    {
        Family.Hcms => 1024 / part.Chips,
        Family.M5450 => part.HasEnable ? 32 : 1,
        _ => PinRoles.MaxTil311Digits,
    };

    /// <summary>Where a role stands in <see cref="Roles"/>. Case is ignored, and the datasheets' other names are known.</summary>
    /// <exception cref="ArgumentException">The display has no such pin.</exception>
    public int IndexOf(string role) => PinRoles.IndexOf(this, role);

    /// <summary>The count and the part, such as <c>3 × HCMS-3916</c>.</summary>
    public override string ToString() => Count == 1 ? Part.Name : $"{Count} × {Part}";
}
