using System.Text;

namespace Latchlight.Cli.Commands;

/// <summary>The lines of standard input as they come, however the shell encodes and ends them.</summary>
internal sealed class InputLines(Terminal terminal)
{
    public const string Name = "standard input";

    private const int MaxLineLength = 1 << 16, EncodingBytes = 4;

    private readonly byte[] _block = new byte[1 << 14];

    /// <summary>The number of the line that was given or refused last, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Ends with the input, or at Ctrl-C even while the input is silent.</summary>
    /// <exception cref="InputException">The input is not lines of text.</exception>
    public IEnumerable<string> Read()
    {
        // Four bytes tell the encoding, but a shorter first line must not wait for the second.
        int count = 0;
        while (count < EncodingBytes && !_block.AsSpan(0, count).ContainsAny("\r\n"u8) && Fill(count) is > 0 and var more)
            count += more;

        // Narrow text is carried as its bytes, so that each line can be judged UTF-8 or not by itself.
        Encoding? wide = TextFile.WideEncoding(_block.AsSpan(0, count));
        Decoder decoder = (wide ?? Encoding.Latin1).GetDecoder();
        char[] characters = new char[_block.Length];
        var line = new StringBuilder();
        for (char previous = '\0'; count > 0; count = Fill(0))
        {
            int length = decoder.GetChars(_block, 0, count, characters, 0, flush: false);
            for (int index = 0; index < length && !terminal.Interrupted.IsCancellationRequested; previous = characters[index++])
            {
                if (characters[index] is not ('\r' or '\n'))
                    Append(line, characters[index]);
                else if ((previous, characters[index]) != ('\r', '\n'))
                    yield return Take(line, isWide: wide is not null);
            }
        }

        // Ctrl-Z is how DOS ends a file.
        string last = Take(line, isWide: wide is not null).TrimEnd('\u001A');
        if (last.Length > 0 && !terminal.Interrupted.IsCancellationRequested)
            yield return last;
    }

    private void Append(StringBuilder line, char character)
    {
        if (character != '\0' && line.Append(character).Length <= MaxLineLength)
            return;
        throw new InputException(Name, $"line {++Number}", character == '\0'
            ? "this is not text: it has a zero byte. Pipe in lines of text."
            : $"no line end in {MaxLineLength} characters. End each text with a line feed.");
    }

    private string Take(StringBuilder line, bool isWide)
    {
        string text = line.ToString();
        line.Clear();
        Number++;
        return (isWide ? text : terminal.DecodeInput(Encoding.Latin1.GetBytes(text))).TrimStart('\uFEFF');
    }

    private int Fill(int offset)
    {
        try
        {
            return Task.Run(() => terminal.Input.Read(_block.AsSpan(offset)), terminal.Interrupted)
                .WaitAsync(terminal.Interrupted).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            return 0;
        }
    }
}
