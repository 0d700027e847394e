namespace Latchlight.Captures.Detection;

internal static class Detector
{
    public static IReadOnlyList<DecodeSetup> Find(Capture capture, DecodeOptions options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        throw new InputException(capture.Name, null, options.Part is null ? "give --part and --pins." : "give --pins.");
    }
}
