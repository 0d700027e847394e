using System.CommandLine.Parsing;
using System.Reflection;
using System.Text.RegularExpressions;

namespace Latchlight.Tests.Commands;

/// <summary>Runs the manual's examples and follows its links, so that it cannot go stale.</summary>
public sealed partial class ManualTests
{
    public static TheoryData<string> Pages =>
    [
        "README.md", "CONTRIBUTING.md",
        .. Directory.GetFiles(Repository.File("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Commands_print_what_the_page_says(string page)
    {
        using var scratch = new Scratch();
        foreach (string example in Blocks(page, "console").SelectMany(block => Prompt().Split(block).Skip(1)))
        {
            string[] lines = example.Replace("\\\n", "", StringComparison.Ordinal).TrimEnd().Split('\n');
            string[] words = [.. CommandLineParser.SplitCommandLine(lines[0])];
            Assert.Equal("latchlight", words[0]);
            ToolRun run = ToolRun.Of([.. words.Skip(1).Select(word =>
                word.StartsWith("samples/", StringComparison.Ordinal)
                    ? Repository.File(word)
                    : FileName().IsMatch(word) ? scratch.PathOf(word) : word)]);

            string pattern = string.Concat(
                lines.Skip(1).Select(line => line.Trim() == "..." ? @"(.*\n)*?" : Regex.Escape(line.TrimEnd()) + @" *\n"));
            Assert.True(run.Status < 2 && Regex.IsMatch(run.Out, $@"\A\n*{pattern}\n*\z"), $"$ {lines[0]}\n{run.Out}{run.Error}");
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Code_is_taken_from_a_file_that_is_built(string page)
    {
        static string Squeeze(string code) =>
            string.Join("\n", code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Where(line => !line.StartsWith("using Latchlight", StringComparison.Ordinal)));
        string[] sources =
            [.. new[] { "samples", "tests" }.SelectMany(folder => Directory.GetFiles(
                Repository.File(folder), "*.cs", SearchOption.AllDirectories)).Select(File.ReadAllText).Select(Squeeze)];

        Assert.All(Blocks(page, "csharp"),
            block => Assert.True(sources.Any(source => source.Contains(Squeeze(block), StringComparison.Ordinal)), block));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_somewhere(string page) => Assert.All(
        Link().Matches(File.ReadAllText(Repository.File(page))).Select(link => link.Groups[1].Value),
        target => Assert.True(Path.Exists(Path.Join(Path.GetDirectoryName(Repository.File(page)), target)), target));

    [Fact]
    public void Every_finding_is_explained() => Assert.All(
        typeof(FindingCodes).GetFields(BindingFlags.Public | BindingFlags.Static),
        code => Assert.Contains(
            $"`{code.GetValue(null)}`", File.ReadAllText(Repository.File("docs/findings.md")), StringComparison.Ordinal));

    private static IEnumerable<string> Blocks(string page, string language) =>
        Block().Matches(File.ReadAllText(Repository.File(page))).Where(block => block.Groups[1].Value == language)
            .Select(block => block.Groups[2].Value);

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^\$ ", RegexOptions.Multiline)]
    private static partial Regex Prompt();

    [GeneratedRegex(@"^[\w-]+\.(vcd|svg|png|gif)$")]
    private static partial Regex FileName();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}
