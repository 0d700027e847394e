namespace Latchlight.Captures.Formats;

/// <summary>What to tell the owner of a file that holds no pin levels that we can read.</summary>
internal static class Advice
{
    public const string Empty = "it is empty. Check that the export or the recording finished.";

    public const string NoCapture =
        "this is not a logic capture. Give a VCD, a sigrok .sr, a DSView .dsl, a CSV export of the digital channels, "
        + "or a Saleae Logic 2 binary export.";

    public const string NoSamples = "it names its channels but holds no samples. Record the capture again.";

    public const string SaleaeSession = "this is a Saleae session (.sal), whose layout is not published. " + ExportFromLogic2;

    public const string DecoderResults =
        "this holds a protocol decoder's results, not the levels of pins. Export the raw data instead: in Logic 2, "
        + "File > Export Raw Data, as CSV or binary; in PulseView or DSView, save the session.";

    public const string Analogue =
        "this holds analogue data, not logic levels. Record the pins on digital channels, and export those as CSV or VCD.";

    public const string Workbook = "this is a spreadsheet or another office document. Save the table as CSV.";

    public const string OtherArchive =
        "this ZIP archive is neither a sigrok .sr nor a DSView .dsl. If it holds a capture, unpack it.";

    public const string GzippedBinary = "only text captures are read through gzip. Unpack this one first.";

    public const string ExportFromLogic2 =
        "In Logic 2, choose File > Export Raw Data, and export the digital channels as CSV or binary.";
}
