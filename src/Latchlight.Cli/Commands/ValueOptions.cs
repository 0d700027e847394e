using System.CommandLine;
using System.Globalization;

namespace Latchlight.Cli.Commands;

/// <summary>An option that takes a whole number within a range.</summary>
internal sealed class NumberOption(Option<string> option, int min, int max)
{
    public int? Get(ParseResult call)
    {
        if (call.GetValue(option) is not { } text)
            return null;
        bool isNumber = long.TryParse(text, CultureInfo.InvariantCulture, out long number);
        if (isNumber && number >= min && number <= max)
            return (int)number;
        string cause = isNumber ? "is out of range" : "is not a whole number";
        throw new UsageException($"{option.Name} {Printable.Quote(text)} {cause}. Use a whole number from {min} to {max}.");
    }
}

/// <summary>An option that takes a quantity within a range.</summary>
internal sealed class QuantityOption(Option<string> option, string unit, double min, double max)
{
    public double? Get(ParseResult call)
    {
        if (call.GetValue(option) is not { } text)
            return null;
        bool isQuantity = Quantities.TryParse(text, unit, out double value);
        if (isQuantity && value >= min && value <= max)
            return value;
        string cause = isQuantity ? "is out of range" : "is not a number, or has the wrong unit";
        throw new UsageException($"{option.Name} {Printable.Quote(text)} {cause}. "
            + $"Use {Format(min)} to {Format(max)}.{UnitHint.For(text, unit, min, max)}");
    }

    private string Format(double value) =>
        unit == "s" && value >= 3600 ? $"{Math.Floor(value / 3600)} h" : Quantities.Format(value, unit);
}

internal static class ChoiceOption
{
    /// <summary>The value of an option that takes one of a few words. The first is the default.</summary>
    public static T Choice<T>(this ParseResult call, Option<string> option, params (string Word, T Value)[] choices)
    {
        string word = call.GetValue(option) ?? choices[0].Word;
        int index = Array.FindIndex(choices, choice => choice.Word.Equals(word, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
            return choices[index].Value;
        throw new UsageException($"{option.Name} {Printable.Quote(word)} is not known. Use {option.HelpName}."
            + Spelling.DidYouMean(Spelling.Nearest(word, choices.Select(choice => choice.Word))));
    }
}
