using Latchlight.Fuzz;

namespace Latchlight.Tests.Formats;

/// <summary>A quick, repeatable stand-in for the fuzzer, over the same seeds and checks.</summary>
public class MutationTests
{
    private const int MutantsPerParser = 1500;

    private static readonly string[] Numbers = ["0", "-1", "2147483647", "4294967296", "9223372036854775807", "1e308", "1e-30"];

    public static TheoryData<string> Parsers => [.. FuzzTargets.All.Keys];

    [Theory]
    [MemberData(nameof(Parsers))]
    public void A_mutated_file_is_read_or_refused(string parser)
    {
        byte[][] seeds =
            [.. Directory.GetFiles(Repository.File($"tests/Latchlight.Fuzz/seeds/{parser}")).Order().Select(File.ReadAllBytes)];
        var dice = new Random(5450);
        for (int i = 0; i < MutantsPerParser; i++)
        {
            byte[] mutant = Mutate(seeds[i % seeds.Length], dice);
            while (dice.Next(2) == 0)
                mutant = Mutate(mutant, dice);

            Exception? crash = Record.Exception(() => FuzzTargets.All[parser](mutant));
            Assert.True(crash is null, $"{crash}\nThe file, in Base64: {Convert.ToBase64String(mutant)}");
        }
    }

    [Fact]
    public void A_board_that_ends_in_an_escape_is_refused() => Assert.Contains(
        "not valid TOML",
        Assert.Throws<InputException>(() =>
            Latchlight.Parts.Board.Load(new MemoryStream(Samples.Utf8("name = \"a\\")), "b")).Message);

    [Fact]
    public void Damage_on_a_last_line_is_no_cut_even_where_the_file_ends_with_a_block() => Assert.Contains(
        "'?' is neither", Samples.Refusal(Samples.TwoWires + "#1 ? 1!", new() { BlockBytes = " $end\n#1 ? 1!".Length }));

    private static byte[] Mutate(byte[] bytes, Random dice)
    {
        int start = dice.Next(bytes.Length + 1), end = Math.Min(start + dice.Next(1, 9), bytes.Length);
        return dice.Next(6) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[start..]],
            3 => [.. bytes[..start], .. Samples.Utf8(Numbers[dice.Next(Numbers.Length)]), .. bytes[start..]],
            4 => [.. bytes[..start], .. Enumerable.Repeat((byte)0xFF, end - start), .. bytes[end..]],
            _ => [.. bytes[..start], (byte)dice.Next(256), .. bytes[Math.Min(start + 1, end)..]],
        };
    }
}
