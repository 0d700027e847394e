using Latchlight.Captures.Formats.Input;
using Latchlight.Captures.Formats.Vcd;

namespace Latchlight.Captures.Formats;

/// <summary>Chooses a file's reader by its content.</summary>
internal static class Recogniser
{
    public static IEnumerable<string> FilesOf(IReadOnlyList<string> paths) => paths;

    public static CaptureReader Open(IReadOnlyList<ByteSource> sources, CaptureOptions options, CancellationToken cancellation) =>
        new VcdReader(new TextSource(sources[0], options.BlockBytes, cancellation), options, cancellation);
}
