namespace Latchlight.Tests.Decoding;

/// <summary>The manual's simulator recipes, and our traces in other people's readers.</summary>
public sealed class OutsideToolTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_Arduino_sketch_counts_in_simavr()
    {
        Array.ForEach(["avr-gcc", "simavr"], program => OutsideProgram.Find(program));
        Assert.SkipUnless(Directory.Exists("/usr/share/arduino/hardware") && Directory.Exists("/usr/include/simavr"),
            "arduino-core-avr or libsimavr-dev is not installed.");
        OutsideProgram.Run(_scratch.Folder, "sh", Repository.File("samples/simavr/record.sh"));

        ToolRun run = ToolRun.Of("decode", _scratch.PathOf("counter.vcd"), "--part", "LTM-8522", "--power-up", "--json");

        Assert.Equal(["   ", "120", "121", "122", "123"], run.States.Select(state => state.GetProperty("text").GetString()));
        Assert.Equal(0, run.Status);
    }

    [Fact]
    public void The_Verilog_driver_spells_its_word_in_Icarus()
    {
        OutsideProgram.Find("iverilog");
        OutsideProgram.Run(_scratch.Folder, "sh", Repository.File("samples/icarus/record.sh"));

        ToolRun run = ToolRun.Of("decode", _scratch.PathOf("hcms.vcd"), "--power-up", "--json");

        Assert.Equal((0, "FPGA"), (run.Status, run.LastText));
        Assert.Empty(run.Codes);
    }

    [Theory]
    [InlineData("HCMS-3906", "L", "clk=clk:mosi=din:cs=ce", "7F 40 40 40 40 00")]
    [InlineData("TSM5055", "12:34", "clk=clock:mosi=data:cs=enable", "81 DC D5 B1")]
    public void Sigroks_SPI_decoder_reads_the_datasheets_bytes_from_our_trace(string part, string text, string pins, string bytes)
    {
        string transfers = OutsideProgram.Run(
            _scratch.Folder, "sigrok-cli", "-i", Trace(part, text), "-P", $"spi:{pins}", "-A", "spi=mosi-transfer");

        Assert.Contains(bytes, transfers, StringComparison.Ordinal);
    }

    [Fact]
    public void Our_trace_survives_GTKWaves_converters()
    {
        OutsideProgram.Run(_scratch.Folder, "vcd2fst", Trace("HCMS-3916", "GTKWave"), "trace.fst");
        string back = _scratch.Write("back.vcd", OutsideProgram.Run(_scratch.Folder, "fst2vcd", "trace.fst"));

        Assert.Equal("GTKWave ", ToolRun.Of("decode", back, "--json").LastText);
    }

    [Theory]
    [InlineData("srzip", 40, "")]
    [InlineData("csv", 40, "")]
    [InlineData("vcd", 40, "")]
    [InlineData("srzip", 100, "undersampled")]
    public void A_legal_clock_resampled_by_sigrok_raises_no_error(string format, int nanosecondsPerSample, string codes)
    {
        OutsideProgram.Run(
            _scratch.Folder, "sigrok-cli", "-i", Trace("HCMS-3916", "sampled"), "-I", $"vcd:downsample={nanosecondsPerSample}",
            "-O", format, "-o", "sampled");

        ToolRun run = ToolRun.Of("decode", _scratch.PathOf("sampled"), "--json");

        Assert.Equal(("sampled ", codes), (run.LastText, string.Join(" ", run.Codes)));
    }

    private string Trace(string part, string text)
    {
        Assert.Equal(0, ToolRun.Of("show", text, "--part", part, "--trace", _scratch.PathOf("trace.vcd")).Status);
        return _scratch.PathOf("trace.vcd");
    }
}
