namespace Latchlight.BrowserTests;

public sealed class CaptureViewTests(Chromium chromium)
{
    [Fact]
    public async Task A_finding_leads_to_its_edge_and_playing_goes_on_from_there()
    {
        await using Visit visit = await Visit.Open(chromium, "capture");
        await visit.Press("Try an example");
        await visit.Shows("capture", "he clock");
        await visit["#capture-findings button"].First.ClickAsync();
        await visit.Shows("capture", "Mind th");
        long fault = (await visit.Served.Decoded())["findings"][0].GetProperty("time_ns").GetInt64();
        await Expect(visit["#capture-scope"]).ToHaveAttributeAsync("data-from", $"{fault - 2500}");
        await visit["#capture-scope"].PressAsync("-");
        await Expect(visit["#capture-scope"]).ToHaveAttributeAsync("data-from", $"{fault - 7500}");

        await visit["#capture-scope"].PressAsync("ArrowRight");
        await visit.Shows("capture", "Mind the");
        await visit.Press("Play");
        await visit.Shows("capture", "he clock");
        await Expect(visit["#capture-play"]).ToHaveTextAsync("Play");
        await visit["#capture-scrub"].FillAsync("50");
        await visit.Shows("capture", "Ready");
    }

    [Fact]
    public async Task A_dropped_files_part_and_pins_are_corrected_in_place_and_its_names_stay_text()
    {
        const string Vcd = """
            $timescale 1 us $end
            $var wire 1 a <i>P</i> $end $var wire 1 b Q $end $var wire 1 c R $end $var wire 1 d S $end $var wire 1 s T $end
            $enddefinitions $end
            #0 1a 0b 1c 0d 1s
            #2 0s
            #4 1s
            #9

            """;
        await using Visit visit = await Visit.Open(chromium, "display");
        await visit.Page.EvaluateAsync(
            """
            text => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], '<i>mine.vcd'));
              document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
            }
            """,
            Vcd);
        await Expect(visit["#capture-title"]).ToContainTextAsync("<i>mine.vcd vcd · 5 channels");
        await visit["#capture-part"].SelectOptionAsync("TIL311");
        (string, string)[] pins = [("a", "Q"), ("b", "<i>P</i>"), ("c", "S"), ("d", "R"), ("strobe1", "T")];
        foreach ((string role, string channel) in pins)
            await visit[$"#capture-pins [name={role}]"].SelectOptionAsync(new SelectOptionValue { Label = channel });
        await visit.Shows("capture", "TIL311: A");
        await Expect(visit["i"]).ToHaveCountAsync(0);

        await visit.Choose("#capture-file", "empty.vcd", "");
        await Expect(visit["#capture-error"]).ToContainTextAsync("empty.vcd");
        await visit.Page.ReloadAsync();
        await visit.Shows("capture", "TIL311: A");
    }
}
