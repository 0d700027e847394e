using System.Text.RegularExpressions;
using Latchlight.Captures;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using Capture = Latchlight.Captures.Capture;

namespace Latchlight.Cli.Workbench;

/// <summary>The files of one capture, in a private temporary folder. No caller's text becomes part of a path.</summary>
internal sealed partial class Upload : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("latchlight-");
    private readonly List<(string Name, string Path)> _files = [];
    private FileStream? _only;

    public string Name => _files.Count == 1 ? _files[0].Name : $"{_files[0].Name} and {_files.Count - 1} more";

    /// <summary>Takes the body as one file, or each file of a form.</summary>
    public async Task Receive(Exchange exchange)
    {
        Stream body = exchange.OpenBody(Limits.CaptureBytes);
        if (!MediaTypeHeaderValue.TryParse(exchange.Context.Request.ContentType, out MediaTypeHeaderValue? type)
            || !type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase))
        {
            await Save(body, exchange.FileName);
            return;
        }

        var form = new MultipartReader(HeaderUtilities.RemoveQuotes(type.Boundary).ToString(), body, bufferSize: 1 << 16);
        while (await Reading(() => form.ReadNextSectionAsync()) is { } section)
        {
            if (section.AsFileSection() is { } file)
                await Save(section.Body, Exchange.Label(file.FileName));
        }

        if (_files.Count == 0)
            throw new ArgumentException("The form holds no file. Send one, as with curl -F file=@capture.vcd.");
    }

    /// <summary>Lists a file, and returns the path at which to write it.</summary>
    public string Add(string name)
    {
        // The number in the name of a Saleae export's file is its channel.
        Match saleae = SaleaeName().Match(name);
        string path = Path.Join(_folder.FullName, saleae.Success ? $"digital_{saleae.Groups[1].Value}.bin" : "capture");
        _files.Add((name, path));
        bool isOneCapture = _files.Count == 1 || (!File.Exists(path) && _files.All(file => SaleaeName().IsMatch(file.Name)));
        if (!isOneCapture || _files.Count > Limits.CaptureFiles)
        {
            throw new ArgumentException(
                $"Several files must be digital_N.bin of one Saleae export, {Limits.CaptureFiles} at most. Send one capture.");
        }

        return path;
    }

    /// <summary>Opens the capture from its start. One opening at a time may be in use.</summary>
    public Capture Open(CaptureOptions? options = null, CancellationToken cancellation = default)
    {
        if (_files.Count > 1)
            return Capture.Open(_folder.FullName, options, cancellation);
        if (_only is null)
        {
            // Without a name, the file goes even if the process is killed.
            _only = File.OpenRead(_files[0].Path);
            if (!OperatingSystem.IsWindows())
                _folder.Delete(recursive: true);
        }

        _only.Position = 0;
        return Capture.Open(_only, Name, options, cancellation);
    }

    /// <summary>A message without the temporary folder, which means nothing to the caller.</summary>
    public string Explain(Exception error) =>
        error.Message.Replace(_folder.FullName + Path.DirectorySeparatorChar, "").Replace(_folder.FullName, Name);

    public void Dispose()
    {
        _only?.Dispose();
        if (Directory.Exists(_folder.FullName))
            _folder.Delete(recursive: true);
    }

    [GeneratedRegex(@"^digital_([0-9]{1,3})\.bin\z")]
    private static partial Regex SaleaeName();

    /// <summary>A form that ends early is the caller's mistake, though it is reported as a disk's failure would be.</summary>
    private static async Task<T> Reading<T>(Func<Task<T>> read)
    {
        try
        {
            return await read();
        }
        catch (IOException error) when (error is not Microsoft.AspNetCore.Http.BadHttpRequestException)
        {
            throw new ArgumentException("The upload broke off before its end. Send it again.", error);
        }
    }

    private async Task Save(Stream content, string name)
    {
        await using FileStream file = File.Create(Add(name));
        byte[] buffer = new byte[1 << 16];
        while (await Reading(() => content.ReadAsync(buffer).AsTask()) is > 0 and var length)
            file.Write(buffer, 0, length);
    }
}
