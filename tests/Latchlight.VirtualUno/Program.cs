// An Uno with a display on its default pins, to try a built tool against on Linux.
// It prints its serial port, runs until SIGTERM, and then prints what is lit.
using System.Runtime.InteropServices;
using Latchlight.Tests.Arduino;

if (args is not [var firmware, var part, .. var swapped])
{
    Console.Error.WriteLine("usage: Latchlight.VirtualUno StandardFirmata.hex PART [ROLE ROLE]   (the two roles are swapped)");
    return 2;
}

using var stopped = new ManualResetEventSlim();
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
{
    signal.Cancel = true;
    stopped.Set();
});

Breadboard breadboard = VirtualUno.OnDefaultPins(new(part), swapped);
using (var uno = new VirtualUno(firmware, breadboard))
{
    Console.WriteLine(uno.Port);
    stopped.Wait();
}

Console.WriteLine($"\"{breadboard.Model.Face.Text}\"");
return 0;
