namespace Latchlight.Power;

/// <summary>Where a design may lie on a pair of axes, with everything else about it held as it is.</summary>
public sealed record SafeRegion
{
    internal SafeRegion(
        string title,
        RegionAxis x,
        RegionAxis y,
        IReadOnlyList<(double X, double Y)> outline,
        IReadOnlyList<(double X, double Y)> worstCaseOutline,
        (double X, double Y) design,
        (double X, double Y)? worstCaseDesign = null)
    {
        Title = title;
        X = x;
        Y = y;
        Outline = outline;
        WorstCaseOutline = worstCaseOutline;
        Design = design;
        WorstCaseDesign = worstCaseDesign;
    }

    /// <summary>What the region shows.</summary>
    public string Title { get; }

    /// <summary>The horizontal axis.</summary>
    public RegionAxis X { get; }

    /// <summary>The vertical axis.</summary>
    public RegionAxis Y { get; }

    /// <summary>The corners of the region in which a typical part is within its limits. Empty if there is none.</summary>
    public IReadOnlyList<(double X, double Y)> Outline { get; }

    /// <summary>The same for a worst-case part.</summary>
    public IReadOnlyList<(double X, double Y)> WorstCaseOutline { get; }

    /// <summary>Where the design lies.</summary>
    public (double X, double Y) Design { get; }

    /// <summary>Where a worst-case part lies, on axes that tell the two apart.</summary>
    public (double X, double Y)? WorstCaseDesign { get; }
}

/// <summary>One axis of a <see cref="SafeRegion"/>.</summary>
public sealed record RegionAxis
{
    internal RegionAxis(string label, string unit)
    {
        Label = label;
        Unit = unit;
    }

    /// <summary>What it measures.</summary>
    public string Label { get; }

    /// <summary>The unit of its coordinates, such as <c>mA</c>. Empty for a count.</summary>
    public string Unit { get; }
}
