using System.Runtime.InteropServices;
using Latchlight.Cli;

// The first signal lets the frame and the files be finished. A second one ends the process as usual.
using var interrupted = new CancellationTokenSource();
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return Tool.Run(args, Terminal.OfThisProcess(interrupted.Token));
