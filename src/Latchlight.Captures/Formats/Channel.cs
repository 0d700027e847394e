using System.Globalization;
using Latchlight.Captures.Formats;

namespace Latchlight.Captures;

/// <summary>One wire of a capture: an analyser's probe, or one bit of a simulator's variable.</summary>
public sealed class Channel
{
    // A dump may hold a great many bits in deep scopes, so names and paths are put together only when asked for.
    private readonly int? _bit;

    internal Channel(int index, int signal, string stem, Scope? scope = null, int? bit = null)
    {
        Index = index;
        Signal = signal;
        Stem = stem;
        Scope = scope;
        _bit = bit;
    }

    /// <summary>The short name, such as <c>CLK</c> or <c>PORTB[3]</c>. Several channels may share it.</summary>
    public string Name => _bit is { } bit ? string.Create(CultureInfo.InvariantCulture, $"{Stem}[{bit}]") : Stem;

    /// <summary>The name with its scopes, such as <c>top.uut.CLK</c>. Where there are none, the name alone.</summary>
    public string Path => Scope is null ? Name : Scope.PathOf(Name);

    /// <summary>The channel's place in <see cref="Capture.Channels"/>.</summary>
    public int Index { get; }

    /// <summary>The format's number for the wire. Aliases of one wire share it.</summary>
    internal int Signal { get; }

    /// <summary>The name without a vector's bit number.</summary>
    internal string Stem { get; }

    internal Scope? Scope { get; }

    /// <summary>Other names that find the channel, such as a heading with its unit.</summary>
    internal IReadOnlyList<string> OtherNames { get; init; } = [];

    /// <summary>The channel's path.</summary>
    public override string ToString() => Path;
}
