namespace Latchlight.Tests.Arduino;

/// <summary>The real firmware, which CI installs.</summary>
internal static class StandardFirmata
{
    /// <summary>
    /// The path of its build for an Uno. Skips the test where that, or a pseudo-terminal to reach it by, is lacking.
    /// </summary>
    public static string File()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The virtual Uno needs a Linux pseudo-terminal.");
        string path = Environment.GetEnvironmentVariable("LATCHLIGHT_FIRMATA_HEX")
            ?? Repository.File("artifacts/firmata/StandardFirmata.hex");
        Assert.SkipUnless(System.IO.File.Exists(path), "StandardFirmata is not installed. Run .ci/install.");
        return path;
    }
}
