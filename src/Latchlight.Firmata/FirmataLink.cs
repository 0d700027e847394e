using System.Diagnostics;

namespace Latchlight.Firmata;

/// <summary>The command bytes of the Firmata protocol, version 2.4.</summary>
internal static class Command
{
    // These carry a port or a pin in their low four bits.
    public const byte DigitalPort = 0x90, AnalogWrite = 0xE0, ReportDigital = 0xD0;

    public const byte SetPinMode = 0xF4, Version = 0xF9, StartSysex = 0xF0, EndSysex = 0xF7;

    // These stand between StartSysex and EndSysex.
    public const byte AnalogMappingQuery = 0x69, AnalogMapping = 0x6A, CapabilityQuery = 0x6B, Capabilities = 0x6C;
    public const byte PinStateQuery = 0x6D, PinState = 0x6E, ExtendedAnalogWrite = 0x6F, Firmware = 0x79;
}

/// <summary>
/// Sends Firmata messages and reads the replies. The board answers in order, so its answer to a version query shows that it has
/// carried out everything before that query.
/// </summary>
/// <param name="stream">The serial port. A read or write that times out throws <see cref="TimeoutException"/>.</param>
/// <param name="name">The port's name, for messages.</param>
/// <param name="portLock">What keeps other programs off the port. It is disposed with the link.</param>
internal sealed class FirmataLink(Stream stream, string name, IDisposable? portLock = null) : IDisposable
{
    public const int Baud = 57600;

    /// <summary>A byte has a start bit and a stop bit.</summary>
    public const long ByteNanoseconds = 10 * 1_000_000_000L / Baud;

    /// <summary>
    /// A version query follows each block, so that a board which stops is noticed however much is left to send.
    /// </summary>
    private const int BlockBytes = 512, MaxUnansweredBlocks = 4;

    private const int MaxReplyBytes = 4096, PollMilliseconds = 250;

    /// <summary>A Mega's bootloader stays for as long as bytes keep coming, so it must be left in silence to time out.</summary>
    private static readonly TimeSpan BootloaderTime = TimeSpan.FromSeconds(2);

    private readonly List<byte> _outgoing = new(2 * BlockBytes);
    private readonly List<byte> _incoming = [];
    private readonly List<byte[]> _replies = [];
    private int _unanswered;
    private bool _isStarted;
    private HardwareException? _failure;

    /// <summary>How long the board may be silent. Opening the port resets an Uno, which then needs up to 4 s to start.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(6);

    public string Name => name;

    /// <summary>
    /// Repeats a version query until the board answers: a board misses queries while it starts, and greets only after a reset.
    /// </summary>
    /// <returns>The protocol's version, and the board's list of pins with the time that it took to arrive.</returns>
    public (Version Version, byte[] Capabilities, TimeSpan Elapsed) Start()
    {
        stream.ReadTimeout = PollMilliseconds;
        stream.WriteTimeout = (int)Timeout.TotalMilliseconds;
        byte[] version = WaitFor(reply => reply is [Command.Version, _, _], whileSilent: [Command.Version]);

        // The board answers in order, so this also drains the greeting and the answers to the other version queries.
        long asked = Stopwatch.GetTimestamp();
        Write([Command.StartSysex, Command.CapabilityQuery, Command.EndSysex]);
        byte[] capabilities = WaitFor(reply => reply is [Command.StartSysex, Command.Capabilities, ..]);
        _isStarted = true;
        return (new(version[1], version[2]), capabilities[2..], Stopwatch.GetElapsedTime(asked));
    }

    public void Send(params ReadOnlySpan<byte> message)
    {
        _outgoing.AddRange(message);
        if (_outgoing.Count >= BlockBytes)
            SendBlock(MaxUnansweredBlocks);
    }

    /// <summary>Waits until the board has carried out every message.</summary>
    /// <returns>Its replies since the last call, each with its command byte and without <see cref="Command.EndSysex"/>.</returns>
    public byte[][] Flush()
    {
        SendBlock(maxUnanswered: 0);
        byte[][] replies = [.. _replies];
        _replies.Clear();
        return replies;
    }

    public void Dispose()
    {
        try
        {
            using (portLock)
                stream.Dispose();
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            // A port whose device is gone cannot be closed cleanly, and need not be.
        }
    }

    private static bool IsPortFailure(Exception error) =>
        error is IOException or TimeoutException or UnauthorizedAccessException or InvalidOperationException
            or OperationCanceledException;

    private void SendBlock(int maxUnanswered)
    {
        byte[] block = [.. _outgoing, Command.Version];
        _outgoing.Clear();
        Write(block);
        for (_unanswered++; _unanswered > maxUnanswered; _unanswered--)
            WaitFor(reply => reply is [Command.Version, ..]);
    }

    private void Write(byte[] bytes)
    {
        if (_failure is not null)
            throw _failure;
        try
        {
            stream.Write(bytes);
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw Disconnected(error);
        }
    }

    private byte[] WaitFor(Predicate<byte[]> isWanted, byte[]? whileSilent = null)
    {
        long start = Stopwatch.GetTimestamp();
        TimeSpan nextQuery = TimeSpan.Zero;
        for (TimeSpan elapsed; (elapsed = Stopwatch.GetElapsedTime(start)) < Timeout;)
        {
            if (whileSilent is not null && elapsed >= nextQuery)
            {
                Write(whileSilent);
                nextQuery = nextQuery == TimeSpan.Zero ? BootloaderTime : elapsed + TimeSpan.FromMilliseconds(PollMilliseconds);
            }

            if (ReadByte() is not { } value || Assemble(value) is not { } reply)
                continue;
            if (isWanted(reply))
                return reply;

            // We never ask for the firmware's name, so this is the greeting of a board that has lost all its outputs.
            if (_isStarted && reply is [Command.StartSysex, Command.Firmware, ..])
                throw Fail($"The board on {name} has restarted. Check that the display does not overload its supply.");
            if (_isStarted)
                _replies.Add(reply);
        }

        throw Fail(_isStarted
            ? $"The board on {name} has stopped answering. Check its USB cable and its supply, and try again."
            : $"No Firmata answers on {name}. Upload it from the Arduino IDE: File > Examples > Firmata > StandardFirmata.");
    }

    /// <summary>The next byte, or null if none comes for a moment.</summary>
    private byte? ReadByte()
    {
        try
        {
            return stream.ReadByte() is >= 0 and int value ? (byte)value : throw new EndOfStreamException();
        }
        catch (TimeoutException)
        {
            return null;
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw Disconnected(error);
        }
    }

    /// <summary>Adds a byte to the reply that is arriving, and gives that reply once it is whole.</summary>
    private byte[]? Assemble(byte value)
    {
        bool isCommand = value >= 0x80;
        if (value != Command.EndSysex)
        {
            if (isCommand || _incoming.Count > MaxReplyBytes)
                _incoming.Clear();
            if (isCommand || _incoming.Count > 0)
                _incoming.Add(value);
        }

        // Every reply but a sysex has three bytes.
        bool isWhole = _incoming is [Command.StartSysex, ..] ? value == Command.EndSysex : _incoming.Count >= 3;
        if (!isWhole)
            return null;
        byte[] reply = [.. _incoming];
        _incoming.Clear();
        return reply;
    }

    private HardwareException Disconnected(Exception cause) =>
        Fail($"The board on {name} was disconnected. Check its USB cable, and try again.", cause);

    private HardwareException Fail(string message, Exception? cause = null) =>
        _failure = new(Setting.ArduinoPort, message, cause);
}
