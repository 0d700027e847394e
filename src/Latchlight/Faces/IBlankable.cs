namespace Latchlight.Faces;

/// <summary>The face of a chip that has blanking inputs.</summary>
internal interface IBlankable<TFace>
{
    /// <summary>This face, with each blanking input letting through that fraction of the light.</summary>
    TFace Dimmed(ReadOnlySpan<double> duties);
}
