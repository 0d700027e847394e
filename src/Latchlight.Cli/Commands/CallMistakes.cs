using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Latchlight.Parts;

namespace Latchlight.Cli.Commands;

/// <summary>Says what is wrong with a command line, and what was probably meant.</summary>
internal sealed partial class CallMistakes(ParseResult call)
{
    /// <summary>Words that people try, with what we call the same thing. The first that exists is suggested.</summary>
    private static readonly (string[] Tried, string[] Ours)[] Synonyms =
    [
        (["port", "serial", "com", "usb", "firmata"], ["arduino"]),
        (["pins", "gpio", "channels", "wires"], ["gpio", "pins"]),
        (["output", "save", "file", "png", "svg", "gif"], ["out"]),
        (["speed", "delay"], ["interval"]),
        (["digits", "chips", "modules", "n"], ["count"]),
        (["display", "model", "chip"], ["part"]),
        (["duration", "time", "seconds"], ["for"]),
        (["repeat"], ["loops"]),
        (["vcc"], ["vdd"]),
        (["voltage", "supply"], ["vled"]),
        (["current"], ["led-current"]),
        (["temp", "temperature"], ["ambient"]),
        (["rate"], ["sample-rate"]),
        (["list"], ["parts"]),
        (["print", "write", "display"], ["show"]),
        (["workbench", "web", "gui"], ["serve"]),
        (["wire", "pinout"], ["wiring"]),
    ];

    private readonly Command _command = call.CommandResult.Command;

    /// <summary>The first mistake in words, or null if the call is well formed.</summary>
    public string? Find()
    {
        if (_command is not ToolCommand)
            return call.UnmatchedTokens is [var word, ..] ? UnknownCommand(word) : ParserError();
        return UnknownOption() ?? SerialPortAsHttpPort() ?? ParserError() ?? ExtraArgument();
    }

    private static string[] Suggest(string typed, string[] known)
    {
        string[] synonym = [.. Synonyms.Where(entry => entry.Tried.Contains(typed, StringComparer.OrdinalIgnoreCase))
            .SelectMany(entry => entry.Ours).Intersect(known).Take(1)];
        return synonym.Length > 0 ? synonym : [.. Spelling.Nearest(typed, known).Take(4)];
    }

    private static bool HasOption(Command command, string name) => command.Options.Any(option => option.Name == name);

    private string UnknownCommand(string word)
    {
        string[] commands = [.. _command.Subcommands.Select(command => command.Name)];
        string[] meant = Suggest(word.TrimStart('-'), [.. commands, "help", "version"]);
        return $"{Printable.Quote(word)} is not a command."
            + (meant.Length > 0
                ? Spelling.DidYouMean([.. meant.Select(name => name == "version" ? "--version" : name)])
                : $" Begin with {Spelling.OneOf(commands)}.");
    }

    private string? UnknownOption()
    {
        // The parser takes any word as an argument, even a mistyped option. After "--", every word is meant as an argument.
        IEnumerable<string> literal = call.Tokens
            .SkipWhile(token => token.Type != TokenType.DoubleDash)
            .Select(token => token.Value);
        IEnumerable<string> arguments = _command.Arguments
            .SelectMany(argument => call.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value);
        if (arguments.Concat(call.UnmatchedTokens).Except(literal).FirstOrDefault(IsMeantAsOption) is not { } word)
            return null;

        string name = OptionShape().Match(word).Groups["name"].Value;
        string[] known = [.. _command.Options.Select(option => option.Name[2..]), "help"];
        string message = $"The option {Printable.Quote(word)} is not known.";
        if (_command.Arguments is [var argument] && argument.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            return $"{message} Give {argument.Name} by itself, with no option before it.";
        if (Suggest(name, known) is { Length: > 0 } meant)
            return message + Spelling.DidYouMean([.. meant.Select(option => $"--{option}")]);

        IEnumerable<Command> commands = call.RootCommandResult.Command.Subcommands;
        string[] owners = [.. commands.Where(other => HasOption(other, $"--{name}")).Select(other => other.Name)];
        return owners.Length > 0 ? $"{message} It goes with {Spelling.OneOf(owners)}." : message;
    }

    /// <summary>A short word with a dash may also be a text to show, such as "-HI-", or the name of a file.</summary>
    private bool IsMeantAsOption(string word)
    {
        if (word is ['-', '-', >= 'a' and <= 'z', >= 'a' and <= 'z', >= 'a' and <= 'z', ..])
            return true;
        bool isTheText = _command.Arguments is [{ Name: "TEXT" }] && call.UnmatchedTokens.Count == 0;
        return OptionShape().IsMatch(word) && !isTheText && !Path.Exists(word);
    }

    private string? SerialPortAsHttpPort() =>
        HasOption(_command, "--port") && call.GetResult("--port") is { Tokens: [var port] } && SerialPort().IsMatch(port.Value)
            ? $"--port is the web server's port. For an Arduino, write --arduino {port.Value}."
            : null;

    /// <summary>The parser's first complaint about a known option or argument, in our own words.</summary>
    private string? ParserError()
    {
        ParseError? error = call.Errors.FirstOrDefault(error => error.SymbolResult is OptionResult or ArgumentResult);
        return error?.SymbolResult switch
        {
            OptionResult { IdentifierTokenCount: > 1 } given => $"{given.Option.Name} is given more than once. Give it once.",
            OptionResult { Tokens: [], Option: var option } => $"{option.Name} needs a value: {option.Name} {option.HelpName}.",
            ArgumentResult { Tokens: [], Argument: var argument } => $"{argument.Name} is missing. {argument.Description}",
            _ when call.UnmatchedTokens.Count == 0 && call.Errors is [var first, ..] => first.Message,
            _ => error?.Message,
        };
    }

    private string? ExtraArgument()
    {
        // A call for help has no errors, whatever else it holds.
        if (call.Errors.Count == 0 || call.UnmatchedTokens is not [var extra, ..])
            return null;

        string message = $"{Printable.Quote(extra)} is one argument too many.";
        if ((JoinedToValue(extra) ?? WithItsOption(extra)) is { } meant)
            return message + Spelling.DidYouMean(meant);
        return _command.Arguments.Count > 0 || HasOption(_command, "--text")
            ? $"{message} Put quotes round anything that has spaces."
            : $"{message} {_command.Name} takes only options.";
    }

    /// <summary>The option before the extra word, if a space split its value, as in <c>--vled 3.3 V</c>.</summary>
    private string? JoinedToValue(string extra)
    {
        int index = call.Tokens.ToList().FindLastIndex(token => token.Value == extra);
        if (index < 2 || call.Tokens[index - 2] is not { Type: TokenType.Option, Value: var option })
            return null;

        string value = call.Tokens[index - 1].Value;
        if (value.Contains('=') && extra.Contains('='))
            return $"{option} {value.TrimEnd(',')},{extra.TrimEnd(',')}, with commas and no spaces";
        string joined = value + extra;
        bool isUnit = !char.IsAsciiDigit(extra.FirstOrDefault())
            && Array.Exists(["V", "A", "Ω", "s", "Hz", "%", "°C"], unit => Quantities.TryParse(joined, unit, out _));
        return isUnit || Part.TryParse(joined, out _) ? $"{option} {joined}" : null;
    }

    /// <summary>The extra word behind the option that takes such a value, as in <c>--part TIL311</c>.</summary>
    private string? WithItsOption(string extra)
    {
        string extension = Path.GetExtension(extra).ToLowerInvariant();
        string[] candidates = extension switch
        {
            _ when Part.TryParse(extra, out _) => ["--part"],
            _ when SerialPort().IsMatch(extra) => ["--arduino"],
            _ when extra.Contains('=') => ["--gpio", "--pins"],
            _ when ushort.TryParse(extra, out _) && _command.Arguments.Count == 0 => ["--port", "--count"],
            ".svg" or ".png" or ".gif" => ["--out"],
            ".vcd" => ["--trace"],
            ".toml" => ["--board"],
            ".bdf" => ["--font"],
            ".ino" => ["--sketch"],
            _ => [.. _command.Options.Where(option => IsChoiceOf(option, extra)).Select(option => option.Name)],
        };
        return Array.Find(candidates, IsUnused) is { } found ? $"{found} {extra}" : null;

        bool IsUnused(string name) => HasOption(_command, name) && call.GetResult(name) is not OptionResult { Implicit: false };

        static bool IsChoiceOf(Option option, string word) =>
            option.HelpName?.Split('|') is { Length: > 1 } choices && choices.Contains(word.ToLowerInvariant());
    }

    /// <summary>One or two dashes and a name. Word processors and web pages turn two dashes into one long dash.</summary>
    [GeneratedRegex("^[-–—]{1,2}(?<name>[A-Za-z][-_A-Za-z0-9]*)([=:]|$)|^--(?<name>[^=]*)")]
    private static partial Regex OptionShape();

    [GeneratedRegex(@"^(COM[0-9]+:?|/dev/(tty|cu\.|serial/).*)$", RegexOptions.IgnoreCase)]
    private static partial Regex SerialPort();
}
