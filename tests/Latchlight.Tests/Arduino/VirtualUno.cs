using System.Runtime.InteropServices;
using Latchlight.Avr;
using Latchlight.Parts;
using Microsoft.Win32.SafeHandles;
using PinUse = Latchlight.Avr.PinUse;

namespace Latchlight.Tests.Arduino;

/// <summary>
/// An Uno that runs real firmware in our AVR core, with its serial port on a Linux pseudo-terminal and a display on its pins. The
/// chip's time passes only while it has bytes to take or to send, so the times at the pins do not depend on this machine's load.
/// </summary>
internal sealed class VirtualUno : IDisposable
{
    private const int ClockHertz = 16_000_000, BytesPerSecond = 5760, CyclesPerByte = (ClockHertz / BytesPerSecond) + 1;
    private const int FirstFreePin = 2, Pins = 20;
    private const long PicosecondsPerCycle = 62_500;

    private readonly Atmega328P _chip;
    private readonly FileStream _terminal;

    /// <summary>Kept open, so that the pseudo-terminal outlives each program that uses it.</summary>
    private readonly SafeFileHandle _portEnd;

    private readonly List<byte> _sent = [];
    private readonly Thread _thread;
    private volatile bool _isUnplugged;

    public VirtualUno(string firmwareFile, Breadboard breadboard)
    {
        Breadboard = breadboard;
        _chip = new(FirmwareImage.Load(firmwareFile));

        // StandardFirmata blinks its version for two seconds, and then sets up its pins. Nobody hears its greeting.
        _chip.RunUntil(3L * ClockHertz);
        UpdatePins();
        _chip.PinsChanged += _ => UpdatePins();
        _chip.SerialSent += _sent.Add;

        byte[] name = new byte[256];
        if (OpenPseudoTerminal(out int terminal, out int portEnd, name, 0, 0) != 0)
            throw new IOException("No pseudo-terminal can be opened.");
        Port = System.Text.Encoding.ASCII.GetString(name).TrimEnd('\0');
        _terminal = new(new SafeFileHandle(terminal, ownsHandle: true), FileAccess.ReadWrite, bufferSize: 0);
        _portEnd = new(portEnd, ownsHandle: true);
        _thread = new(Run) { IsBackground = true };
        _thread.Start();
    }

    public string Port { get; }

    /// <summary>Read it after <see cref="Dispose"/>, or while no program is writing.</summary>
    public Breadboard Breadboard { get; }

    public int BytesReceived { get; private set; }

    /// <summary>The cable is pulled once this many bytes have been received.</summary>
    public int UnplugAfterBytes { get; init; } = int.MaxValue;

    /// <summary>
    /// A display on the pins that <c>--arduino</c> uses by default, with the wires of two roles exchanged if any are given.
    /// </summary>
    public static Breadboard OnDefaultPins(Panel panel, params string[] swapped)
    {
        Dictionary<string, int> lines = HostBoard.Uno.DefaultPins(panel).ToDictionary(pair => pair.Key, pair => pair.Value.Line);
        if (swapped is [var one, var other])
            (lines[one], lines[other]) = (lines[other], lines[one]);
        return new(panel, lines);
    }

    /// <summary>Pulls the cable, and lets the chip run on for long enough to show a steady picture.</summary>
    public void Dispose()
    {
        _isUnplugged = true;
        _thread.Join();
    }

    private void Run()
    {
        byte[] received = new byte[64];
        using (_terminal)
        using (_portEnd)
        {
            while (!_isUnplugged && BytesReceived < UnplugAfterBytes)
            {
                if (!HasInput(milliseconds: 20))
                    continue;
                int count = _terminal.Read(received);
                BytesReceived += count;
                _chip.ReceiveSerial(received.AsSpan(0, count));
                RunFor(count);
                for (bool isBusy = true; isBusy && !HasInput(milliseconds: 0);)
                    isBusy = RunFor(bytes: 6);
            }
        }

        _chip.RunUntil(_chip.Cycle + (ClockHertz / 10));
        UpdatePins();
    }

    /// <returns>Whether the chip sent anything. The host gets it no faster than a real serial port would bring it.</returns>
    private bool RunFor(int bytes)
    {
        for (int index = 0; index < bytes; index++)
        {
            _chip.RunUntil(_chip.Cycle + CyclesPerByte);
            UpdatePins();
        }

        if (_sent.Count == 0)
            return false;
        Thread.Sleep(((1000 * _sent.Count) / BytesPerSecond) + 1);
        _terminal.Write([.. _sent]);
        _sent.Clear();
        return true;
    }

    private void UpdatePins()
    {
        (int Line, Drive Drive)[] changes =
            [.. Enumerable.Range(FirstFreePin, Pins - FirstFreePin).Select(pin => (pin, DriveOf(pin))).Where(IsChange)];
        if (changes.Length == 0 && !_isUnplugged)
            return;
        Breadboard.Set(_chip.Cycle * PicosecondsPerCycle, changes);
        for (int pin = FirstFreePin; pin < Pins; pin++)
        {
            if (DriveOf(pin) is Drive.None or Drive.PullUp)
                _chip.SetInput(pin, Breadboard.Read(pin));
        }

        bool IsChange((int Line, Drive Drive) pin) => pin.Drive != Breadboard.DriveOf(pin.Line);
    }

    private Drive DriveOf(int pin) => _chip.UseOf(pin) switch
    {
        PinUse.Input => Drive.None,
        PinUse.InputPullUp => Drive.PullUp,
        _ => ((_chip.Levels >> pin) & 1) != 0 ? Drive.High : Drive.Low,
    };

    private bool HasInput(int milliseconds)
    {
        const int CanRead = 1;
        return Poll([(int)_terminal.SafeFileHandle.DangerousGetHandle(), CanRead], 1, milliseconds) > 0;
    }

    [DllImport("libutil.so.1", EntryPoint = "openpty")]
    private static extern int OpenPseudoTerminal(out int terminal, out int portEnd, [Out] byte[] name, nint settings, nint size);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll([In, Out] int[] request, nuint count, int milliseconds);
}
