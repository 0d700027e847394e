namespace Latchlight;

/// <summary>A capture, board file or font cannot be read. The message names the file, the place and the cause.</summary>
public sealed class InputException : Exception, IUserError
{
    /// <summary>Describes a fault in a file.</summary>
    /// <param name="file">The file's name, as the user gave it.</param>
    /// <param name="place">Where the fault is, such as <c>line 12</c>, or null if it concerns the whole file.</param>
    /// <param name="cause">What is wrong and, where there is one, the way out.</param>
    /// <param name="innerException">The failure that revealed the fault.</param>
    public InputException(string file, string? place, string cause, Exception? innerException = null)
        : base(Printable.Of(place is null ? $"{file}: {cause}" : $"{file}, {place}: {cause}"), innerException) =>
        (File, Place) = (file, place);

    /// <summary>The file's name, as the user gave it.</summary>
    public string File { get; }

    /// <summary>Where the fault is, such as <c>line 12</c>. Null if it concerns the whole file.</summary>
    public string? Place { get; }

    /// <inheritdoc/>
    public Setting AtFault { get; init; }

    /// <inheritdoc/>
    public Setting Remedy { get; init; }
}
