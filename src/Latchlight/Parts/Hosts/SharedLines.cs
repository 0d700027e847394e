namespace Latchlight.Parts;

/// <summary>Which lines of a host the chips of one display may share. The drivers and the wiring guide both obey this.</summary>
internal static class SharedLines
{
    private static readonly PinKind[] WritingKinds = [PinKind.Data, PinKind.Clock, PinKind.Select, PinKind.Strobe];

    /// <summary>Refuses a wiring in which one chip cannot be written without changing another.</summary>
    /// <param name="panel">The display.</param>
    /// <param name="lineOf">Gives a pin's line, or null if the pin is not wired.</param>
    /// <exception cref="SettingException">Two chips have no kind of pin for which each has lines of its own.</exception>
    public static void RequireSeparateChips(Panel panel, Func<PanelPin, int?> lineOf)
    {
        int chips = panel.Pins.Max(pin => pin.Chip ?? 0) + 1;
        for (int chip = 1; chip < chips; chip++)
        {
            for (int earlier = 0; earlier < chip; earlier++)
            {
                if (WritingKinds.Any(kind => AreSeparate(LinesOf(kind, earlier), LinesOf(kind, chip))))
                    continue;
                throw new SettingException(Setting.GpioLines,
                    $"Numbers {earlier + 1} and {chip + 1} of the {panel} share their lines, so they cannot show "
                    + "different things. Give each its own data lines, or its own select or strobe.");
            }
        }

        int[] LinesOf(PinKind kind, int chip) => [.. panel.PinsOf(kind, chip).Select(lineOf).OfType<int>()];
    }

    private static bool AreSeparate(int[] lines, int[] others) =>
        lines.Length > 0 && others.Length > 0 && !lines.Intersect(others).Any();
}
