using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Latchlight.Cli.Commands;
using Latchlight.Power;

namespace Latchlight.Cli;

/// <summary>
/// The <c>latchlight</c> command line: its commands, and how their failures become a message and an exit status.
/// </summary>
internal static class Tool
{
    private const int BrokenPipe = 32;

    public static Command Build()
    {
        var help = new HelpOption("--help", "-h");
        help.Action = new HelpWithExample((SynchronousCommandLineAction)help.Action!);
        return new("latchlight", "Drive, simulate, decode and check LED displays with the driver chip built in.")
        {
            help,
            new VersionOption(),
            new ShowCommand(),
            new DecodeCommand(),
            new ChannelsCommand(),
            new PowerCommand(),
            new PartsCommand(),
            new ServeCommand(),
        };
    }

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            // Text may begin with '@' or '-', so neither response files nor bundled flags are wanted.
            ParseResult call = Build().Parse(
                arguments is [] ? ["--help"] : arguments,
                new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
            Command command = call.CommandResult.Command;
            if (Mistake(call) is { } cause)
            {
                throw new ArgumentException(
                    $"{cause} See 'latchlight {(command is ToolCommand ? command.Name + " " : "")}--help'.");
            }

            return call.Action is null && command is ToolCommand tool
                ? tool.Run(call, terminal)
                : call.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (OperationCanceledException)
        {
            return ExitStatus.Interrupted;
        }
        catch (PowerSettingException error)
        {
            Report(terminal, $"{PowerInputs.OptionOf(error.Setting)}: {error.Message}");
            return ExitStatus.Refused;
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            return ExitStatus.Refused;
        }
        catch (Exception error)
            when (error is InputException or ArgumentException or IOException or NotSupportedException or OverflowException
                or UnauthorizedAccessException)
        {
            Report(terminal, error.Message);
            return ExitStatus.Refused;
        }
    }

    private static string? Mistake(ParseResult call)
    {
        // The parser takes any word as an argument, a mistyped option included.
        Command command = call.CommandResult.Command;
        IEnumerable<Token> arguments = command.Arguments.SelectMany(argument => call.GetResult(argument)?.Tokens ?? [])
            .Except(call.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash));
        if (arguments.Select(token => token.Value).Concat(call.UnmatchedTokens).FirstOrDefault(IsOption) is { } unknown)
            return $"The option {Printable.Quote(unknown)} is not known.";
        if (call.Errors is not [var first, ..])
            return null;
        return call.UnmatchedTokens is not [var odd, ..] ? first.Message
            : command is ToolCommand ? $"{Printable.Quote(odd)} is one argument too many. Put quotes round text that has spaces."
            : $"{Printable.Quote(odd)} is not a command. Use "
                + $"{string.Join(", ", command.Subcommands.Select(known => known.Name))}.";

        static bool IsOption(string word) => word is ['-', '-', >= 'a' and <= 'z', >= 'a' and <= 'z', >= 'a' and <= 'z', ..];
    }

    private static void Report(Terminal terminal, string message)
    {
        try
        {
            terminal.Error.WriteLine($"latchlight: {Printable.Of(message)}");
        }
        catch (IOException)
        {
            // The disk that is full holds standard error too. The exit status is all that is left.
        }
    }

    private sealed class HelpWithExample(SynchronousCommandLineAction help) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            help.Invoke(parseResult);
            Command command = parseResult.CommandResult.Command;
            IEnumerable<string> examples = command is ToolCommand tool
                ? tool.Examples
                : command.Subcommands.OfType<ToolCommand>().Select(subcommand => subcommand.Examples[0]);
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"Examples:\n{string.Join("\n", examples.Select(example => $"  {example}"))}");
            return ExitStatus.Done;
        }
    }
}
