using System.Globalization;
using CsCheck;

namespace Latchlight.Tests.Support;

/// <summary>
/// Runs a property on the same generated cases every time. CsCheck's <c>Sample</c> does not: its seed fixes only the first.
/// </summary>
internal static class SeededCases
{
    /// <summary>For a longer search than CI makes, LATCHLIGHT_CASES multiplies the number of cases.</summary>
    private static readonly int Multiple =
        int.Parse(Environment.GetEnvironmentVariable("LATCHLIGHT_CASES") ?? "1", CultureInfo.InvariantCulture);

    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var stream = new PCG(stream: 1, seed: 3916);
        for (int round = 0; round < count * Multiple; round++)
        {
            string seed = stream.ToString();
            T value = cases.Generate(stream, null, out _);
            if (Record.Exception(() => property(value)) is not { } failure)
                continue;

            // Starting from the case that failed, CsCheck looks for a smaller one to report.
            cases.Sample(property, seed: seed, iter: 500, threads: 1, print: smallest => $"{smallest}");
            Assert.Fail($"{value}: {failure}");
        }
    }
}
