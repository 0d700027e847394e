using Latchlight.Fuzz;
using SharpFuzz;

if (args.Length == 0 || !FuzzTargets.All.TryGetValue(args[0], out Action<byte[]>? target))
{
    Console.Error.WriteLine($"usage: Latchlight.Fuzz {string.Join('|', FuzzTargets.All.Keys)} [FILE...]");
    Console.Error.WriteLine("Runs the files through one parser. With no file it serves afl-fuzz: see the script fuzz.");
    return 2;
}

if (args.Length == 1)
{
    Fuzzer.Run(input =>
    {
        using var bytes = new MemoryStream();
        input.CopyTo(bytes);
        target(bytes.ToArray());
    });
}

foreach (string path in args[1..])
{
    Console.WriteLine(path);
    target(File.ReadAllBytes(path));
}

return 0;
