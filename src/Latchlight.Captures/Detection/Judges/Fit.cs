namespace Latchlight.Captures.Detection;

/// <summary>How well a replay fits its display, in points on the one scale that all families share.</summary>
/// <param name="Framing">Up to 8, for writes of the shape that the datasheet asks for.</param>
/// <param name="Content">Up to 9, for writes that look like something a person would show.</param>
/// <param name="Explained">Up to 2, for the share of the wires' edges that belong to the writes.</param>
/// <param name="Weakness">What fits worst, as the end of a sentence that begins "but".</param>
internal readonly record struct Fit(double Framing, double Content, double Explained, string Weakness)
{
    /// <summary>The points that the model's findings cost. They are few, as a faulty display must still be recognised.</summary>
    public double Penalty { get; init; }

    public double Points => Framing + Content + Explained - Penalty;
}
