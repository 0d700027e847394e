// The drivers on the real clock: dotnet run -c Release --project benchmarks/drivers [FRAMES]
using System.Globalization;
using Latchlight.DriverBenchmark;

int soakFrames = args is [var frames] ? int.Parse(frames, CultureInfo.InvariantCulture) : 100_000;
Workload[] workloads =
[
    new(new("HCMS-3916"), ["din", "clk", "ce", "rs"], LeastNanoseconds: 320 * 250),
    new(new("TSM5055"), ["data", "clock", "enable"], LeastNanoseconds: 36 * 2000),
    new(new("TIL311", 4), ["a", "b", "c", "d", "strobe1", "strobe2", "strobe3", "strobe4"], LeastNanoseconds: 4 * (50 + 40)),
];

Console.WriteLine(
    "| Display | Frames a second | Datasheet's limit | Share | Bytes a frame "
    + $"| Arrived, of {soakFrames:N0} | Times too short |");
Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
bool isSound = true;
foreach (Workload workload in workloads)
{
    (double rate, double bytes) = workload.Speed();
    (int arrived, long violations) = WhileBusy(() => workload.Soak(soakFrames));
    double limit = 1e9 / workload.LeastNanoseconds;
    Console.WriteLine(
        $"| {workload.Panel} | {rate:N0} | {limit:N0} | {rate / limit:P0} | {bytes:0.##} | {arrived:N0} | {violations} |");
    isSound &= arrived == soakFrames && violations == 0 && bytes == 0;
}

return isSound ? 0 : 1;

// One spinning thread for every core, so that the driver's is preempted too.
static T WhileBusy<T>(Func<T> work)
{
    using var done = new CancellationTokenSource();
    List<Thread> spinners = [.. Enumerable.Range(0, Environment.ProcessorCount).Select(_ => new Thread(() =>
    {
        while (!done.IsCancellationRequested)
        {
        }
    })
    { IsBackground = true })];
    spinners.ForEach(spinner => spinner.Start());
    T result = work();
    done.Cancel();
    spinners.ForEach(spinner => spinner.Join());
    return result;
}
