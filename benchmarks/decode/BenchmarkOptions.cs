namespace Latchlight.DecodeBenchmark;

/// <summary>The benchmark's command line, as <see cref="Usage"/> describes it.</summary>
internal sealed record BenchmarkOptions
{
    public const string Usage = """
        usage, from the repository's root: dotnet run -c Release --project benchmarks/decode -- [OPTION...]
          --no-sigrok      Leave out the slowest peer.
          --quick          Leave out sigrok-cli, vcd2fst and the longest captures.
          --small          Use short captures, to try the benchmark itself.
          --tool PATH      Time this binary, instead of publishing one.
          --against PATH   Also time another latchlight binary, such as the last release, in turns with this one.
          --keep FOLDER    Write the captures there and keep them, for profiling.
        It needs Debian's sigrok-cli, gtkwave and time, and 4 GB of temporary space. With --quick, only time and 2 GB.
        """;

    public bool SkipsSigrok { get; private init; }

    public bool IsQuick { get; private init; }

    public bool IsSmall { get; private init; }

    public string? Tool { get; private init; }

    public string? OtherTool { get; private init; }

    public string? KeptFolder { get; private init; }

    /// <summary>Returns null if an argument is not understood.</summary>
    public static BenchmarkOptions? Parse(ReadOnlySpan<string> arguments) => arguments switch
    {
        [] => new(),
        ["--no-sigrok", .. var rest] when Parse(rest) is { } others => others with { SkipsSigrok = true },
        ["--quick", .. var rest] when Parse(rest) is { } others => others with { IsQuick = true, SkipsSigrok = true },
        ["--small", .. var rest] when Parse(rest) is { } others => others with { IsSmall = true },
        ["--tool", var path, .. var rest] when Parse(rest) is { } others => others with { Tool = Path.GetFullPath(path) },
        ["--against", var path, .. var rest] when Parse(rest) is { } others => others with { OtherTool = Path.GetFullPath(path) },
        ["--keep", var path, .. var rest] when Parse(rest) is { } others => others with { KeptFolder = path },
        _ => null,
    };
}
