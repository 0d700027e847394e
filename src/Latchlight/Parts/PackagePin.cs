namespace Latchlight.Parts;

/// <summary>One pin of a package.</summary>
/// <param name="Number">Its number in the datasheet.</param>
/// <param name="Name">Its function.</param>
/// <param name="Role">The role by which drivers and the decoder know it, if it carries logic.</param>
public sealed record PackagePin(int Number, string Name, string? Role = null);
