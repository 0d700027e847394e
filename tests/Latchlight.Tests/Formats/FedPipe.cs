using System.IO.Pipelines;

namespace Latchlight.Tests.Formats;

/// <summary>A stream that cannot seek, and stays silent until the test feeds it.</summary>
internal sealed class FedPipe : IDisposable
{
    private readonly Pipe _pipe = new(new PipeOptions(pauseWriterThreshold: 0, useSynchronizationContext: false));

    public FedPipe(byte[] start)
    {
        Stream = _pipe.Reader.AsStream();
        Feed(start);
    }

    public Stream Stream { get; }

    public void Feed(byte[] bytes) => _pipe.Writer.AsStream().Write(bytes);

    public void End() => _pipe.Writer.Complete();

    public void Dispose() => End();
}
