using Latchlight.DecodeBenchmark;

// Times `latchlight decode` against its peers, and prints the tables of docs/performance.md.
if (BenchmarkOptions.Parse(args) is not { } options || !File.Exists("Latchlight.slnx"))
{
    Console.Error.WriteLine(BenchmarkOptions.Usage);
    return 2;
}

string root = Environment.CurrentDirectory;
DirectoryInfo scratch = options.KeptFolder is { } kept
    ? Directory.CreateDirectory(kept)
    : Directory.CreateTempSubdirectory("latchlight-benchmark-");
try
{
    if (options.Tool is null)
    {
        Console.Error.WriteLine("Publishing the native binary…");
        Measurement.Shell($"dotnet publish src/Latchlight.Cli -c Release -o '{scratch.FullName}' --verbosity quiet >&2");
    }

    Environment.CurrentDirectory = scratch.FullName;
    List<string> lines = [.. new Tables(options).Lines()];
    lines.ForEach(Console.WriteLine);
    return 0;
}
catch (InvalidOperationException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
finally
{
    Environment.CurrentDirectory = root;
    if (options.KeptFolder is null)
        scratch.Delete(recursive: true);
}
