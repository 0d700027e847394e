using Latchlight.Cli.Output;
using Latchlight.Parts;
using Latchlight.Pictures;
using static Latchlight.Parts.Segments;

namespace Latchlight.Cli.Workbench;

/// <summary>Turns the page's mapping into a board file, and back. The mapping itself stays in the page.</summary>
internal static class BoardRoutes
{
    private static readonly Part Chip = Part.Parse("M5450");

    /// <summary>A board to practise on, wired in the order that suited its tracks.</summary>
    public static Board Example { get; } = new(
        "Panel meter",
        Chip,
        [Wired(1, B, A, F, G, E, D, C, Point), Wired(17, Point, C, D, E, G, F, A, B), Wired(9, G, F, A, B, Point, C, D, E)],
        [new("HOLD", 25), new("BAT", 26)],
        colour: LedColour.Green);

    public static void Map(Router router)
    {
        router.Map("GET", "/api/board/shapes", Shapes);
        router.Map("GET", "/api/board/example", DrawExample);
        router.Map("POST", "/api/board/open", Open);
        router.Map("POST", "/api/board/save", Save);
    }

    private static BoardDigit Wired(int first, params Segments[] order) =>
        new(order.Select((segment, index) => KeyValuePair.Create(segment, first + index)));

    private static string Draw(Board board, string outputs) =>
        Picture.Svg(new DisplaySettings(new(board), new()) { Outputs = outputs }.Rehearse());

    /// <summary>Each kind of digit with every segment that it can have, for the page to take the outlines from.</summary>
    private static Task Shapes(Exchange exchange) => exchange.Reply(json => json.WriteObjects(
        "digits",
        [Wired(1, A, B, C, D, E, F, G, Point, UpperColon, LowerColon), Wired(1, B, C, G, H, J, Point, UpperColon, LowerColon)],
        digit =>
        {
            json.WriteDigit(digit);
            json.WriteString("svg", Draw(new("Digit", Chip, [digit]), "0"));
        }));

    private static Task DrawExample(Exchange exchange)
    {
        string outputs = exchange.Query("outputs") ?? "";
        if (outputs.Length != Chip.Outputs || outputs.AsSpan().ContainsAnyExcept("01"))
            throw new ArgumentException($"The query needs 'outputs': {Chip.Outputs} of 0 and 1, output 1 first.");
        return exchange.Reply(json => json.WriteString("svg", Draw(Example, outputs)));
    }

    private static async Task Open(Exchange exchange)
    {
        using MemoryStream body = await exchange.ReadBody(Limits.FileBytes);
        var board = Board.Load(body, exchange.FileName);
        await exchange.Reply(json => json.WriteBoard(board));
    }

    private static async Task Save(Exchange exchange)
    {
        Board board = BoardJson.Read(await exchange.ReadFields(BoardJson.Keys));
        await exchange.Reply(json => json.WriteString("toml", board.ToToml()));
    }
}
