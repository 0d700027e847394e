using System.Runtime.InteropServices;
using Latchlight.Cli;

// The first signal lets the command finish its frame and its files. A second one ends the process at once, unless it is a
// hang-up: a closing terminal and its shell each send one.
using var interrupted = new CancellationTokenSource();
void Interrupt(PosixSignalContext context)
{
    context.Cancel = context.Signal == PosixSignal.SIGHUP || !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);
SerialLibrary.UnpackWhenNeeded();
return Tool.Run(args, Terminal.OfThisProcess(interrupted.Token));
