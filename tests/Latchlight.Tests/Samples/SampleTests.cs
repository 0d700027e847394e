namespace Latchlight.Tests.SamplePrograms;

public sealed class SampleTests
{
    /// <summary>A sample's exit status is the number of its bench's findings.</summary>
    [Theory]
    [InlineData("HelloSample", "HELLO")]
    [InlineData("HcmsSample", "[HELLO   ]", "[t at all]", " 67%]")]
    [InlineData("M5450Sample", "[12:34]", "[-3.14]", "[ H1 ]")]
    [InlineData("Til311Sample", "[C5]", "[FC]", "[FF]")]
    [InlineData("Ft232hSample", "[From USB]")]
    public void A_sample_runs_on_the_bench(string name, params string[] pictures)
    {
        var tests = new DirectoryInfo(AppContext.BaseDirectory);
        string folder = Path.Join(tests.Parent!.Parent!.FullName, name, tests.Name);
        string output = OutsideProgram.Run(folder, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet", $"{name}.dll");
        Assert.All(pictures, picture => Assert.Contains(picture, output, StringComparison.Ordinal));
    }
}
