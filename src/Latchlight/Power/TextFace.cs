using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Power;

/// <summary>Finds what a text lights by having the driver show it on the bench, so that the two cannot differ.</summary>
internal static class TextFace
{
    /// <summary>Long enough for every bank of a duplexed board to have had its turn.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(50);

    public static Face Of(PowerDesign design, string text, bool scroll, DotFont? font)
    {
        ArgumentNullException.ThrowIfNull(text);
        Panel panel = design.Panel is { Part.Family: Family.M5450, Board: null } bare
            ? new(bare.Part, bare.Count) { Board = Board.FourDigits }
            : design.Panel;
        var bench = new Bench(panel, new() { Font = font, KeepStates = false });
        using DisplayDriver driver = bench.CreateDriver();
        if (!scroll)
        {
            driver.Show(text);
            bench.Advance(Settling);
            return bench.Face;
        }

        driver.Clear();
        bench.Advance(Settling);
        bench.Model.Flush();
        Face hottest = bench.Face;
        var model = PowerModel.Of(design with { Face = hottest, HasOnlyText = true });
        (double, double) record = default;
        bench.Model.StateChanged += state =>
        {
            (ChipDraw total, _, double watts) = model.Sum(state.Face, Corner.Typical);
            if (total.Guess == Guess.None && (watts, total.Average).CompareTo(record) > 0)
                (record, hottest) = ((watts, total.Average), state.Face);
        };

        // The second pass is there because the last one stops before the text has left.
        driver.Scroll(text, new() { Interval = Settling, Loops = 2 });
        bench.Model.Flush();
        return hottest;
    }
}
