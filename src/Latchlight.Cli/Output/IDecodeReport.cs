using Latchlight.Captures;
using Latchlight.Faces;
using Latchlight.Power;

namespace Latchlight.Cli.Output;

/// <summary>What <c>decode</c> prints, for a person or for a script.</summary>
internal interface IDecodeReport : IDisposable
{
    void Add(DisplayState state);

    void Finish(DecodeResult result, PowerRun? power);
}
