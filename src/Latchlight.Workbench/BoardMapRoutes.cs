using Latchlight.Captures;

namespace Latchlight.Workbench;

/// <summary>Works out the board of the capture that is open.</summary>
internal sealed class BoardMapRoutes(CaptureSlot slot)
{
    public void Map(Router router) => router.Map("POST", "/api/board/map", MapBoard);

    private async Task MapBoard(Exchange exchange)
    {
        Fields fields = await exchange.ReadFields("last_text", "chip_number");
        var options = new MapOptions
        {
            EndsOn = fields.Text("last_text") is { Length: > 0 } text ? text : null,
            Chip = fields.Whole("chip_number", 1, BoardJson.MaxNumber),
        };
        BoardMap map = await slot.WithCapture(
            (capture, decoding) => BoardMapper.Map(capture, decoding, options, exchange.Context.RequestAborted));
        IEnumerable<OpenPointJson> unsure =
            map.OpenPoints.Select(point => new OpenPointJson(point.Message, point.Digits, point.Outputs));
        await exchange.Reply(new(BoardJson.Of(map.Board), unsure, map.LastText), BoardJsonContext.SnakeCase.BoardMapJson);
    }
}
