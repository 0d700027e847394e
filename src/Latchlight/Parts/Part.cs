using System.Diagnostics.CodeAnalysis;

namespace Latchlight.Parts;

/// <summary>A part number of the catalogue, with everything that its datasheet says.</summary>
public sealed record Part
{
    // Reading a sheet builds dozens of rows, which a program that names one part should not pay for the other seventy.
    private readonly Lazy<Sheet> _sheet;

    internal Part(string name, Series series, Func<Part, Sheet> readSheet)
    {
        (Name, OrderCode, Series) = (name, name, series);
        _sheet = new(() => readSheet(this));
    }

    /// <summary>Every part of the catalogue.</summary>
    public static IReadOnlyList<Part> All { get; } =
        [.. HcmsSheet.Parts(), .. M5450Sheet.Parts(), .. LtmSheet.Parts(), .. TsmSheet.Parts(), Til311Sheet.Part()];

    /// <summary>The part number, such as <c>HCMS-3916</c>.</summary>
    public string Name { get; internal init; }

    /// <summary>The part number with any suffix that it was named with, such as <c>HCMS-3916-KL000</c>.</summary>
    public string OrderCode { get; internal init; }

    /// <summary>The chip inside.</summary>
    public Family Family => Series switch
    {
        Series.Hcms39 or Series.Hcms29 => Family.Hcms,
        Series.Til311 => Family.Til311,
        _ => Family.M5450,
    };

    /// <summary>The characters or digits in one package, a ±1 among them. Zero for a bare chip.</summary>
    public int Characters { get; internal init; }

    /// <summary>The lines that those characters stand in.</summary>
    public int Lines { get; internal init; } = 1;

    /// <summary>The driver ICs in one package.</summary>
    public int Chips { get; internal init; } = 1;

    /// <summary>The outputs of an M5450-family chip: 35 for an M5451, otherwise 34. Zero for other families.</summary>
    public int Outputs { get; internal init; }

    /// <summary>The colour of its LEDs. Null for a bare chip.</summary>
    public LedColour? Colour { get; internal init; }

    /// <summary>The peak wavelength in nanometres, with how far it can be trusted. Null for a bare chip.</summary>
    public Figure? Wavelength => Find(Spec.PeakWavelength);

    /// <summary>The package, in words.</summary>
    public string Package => _sheet.Value.Package;

    /// <summary>The pins of the package, in order.</summary>
    public IReadOnlyList<PackagePin> Pins => _sheet.Value.Pins;

    /// <summary>Ratings, operating ranges, timing and optical figures, each beside its source.</summary>
    public IReadOnlyList<Figure> Figures =>
        SuffixFigures is null ? _sheet.Value.Figures : [.. SuffixFigures, .. _sheet.Value.Figures];

    /// <summary>The shape of the part. For a bare chip, the shape in which its digits are drawn.</summary>
    public Geometry Geometry => _sheet.Value.Geometry;

    /// <summary>Which output lights which segment of a module. Null for a bare chip and for other families.</summary>
    public Board? Board => _sheet.Value.Board;

    internal Series Series { get; }

    /// <summary>On the M5451 the pin of ENABLE is output 35.</summary>
    internal bool HasEnable => Family == Family.M5450 && Outputs < M5450Sheet.DataBits;

    /// <summary>What the suffix of <see cref="OrderCode"/> says.</summary>
    internal IReadOnlyList<Figure>? SuffixFigures { get; init; }

    internal Figure this[Spec key] => Find(key) ?? throw new InvalidOperationException($"The sheet of the {Name} has no {key}.");

    /// <summary>Finds a part by its number as people type it or read it on a label: <c>hcms3916</c>, <c>MM5451N</c>.</summary>
    /// <exception cref="ArgumentException">There is no such part. The message lists the nearest matches.</exception>
    public static Part Parse(string name) =>
        TryParse(name, out Part? part)
            ? part
            : throw new ArgumentException($"Unknown part {Printable.Quote(name)}. The nearest are {PartNames.Nearest(name)}.");

    /// <summary>Finds a part by its number, as <see cref="Parse"/> does.</summary>
    public static bool TryParse(string name, [NotNullWhen(true)] out Part? part)
    {
        ArgumentNullException.ThrowIfNull(name);
        part = PartNames.Find(name);
        return part is not null;
    }

    /// <summary>Whether the two have the same order code.</summary>
    public bool Equals(Part? other) => OrderCode == other?.OrderCode;

    /// <inheritdoc/>
    public override int GetHashCode() => OrderCode.GetHashCode(StringComparison.Ordinal);

    /// <summary>The part number.</summary>
    public override string ToString() => Name;

    internal Figure? Find(Spec key) => Array.Find(_sheet.Value.Figures, figure => figure.Key == key);
}

/// <summary>What a datasheet says of one part.</summary>
internal sealed record Sheet(string Package, PackagePin[] Pins, Figure[] Figures, Geometry Geometry, Board? Board = null);
