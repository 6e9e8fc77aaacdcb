using System.Diagnostics.Metrics;
using Anomaly.Actors.Live;
using Anomaly.Core;
using Anomaly.Host.Service;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Detecting;

/// <summary>Stops the open bins from growing while memory is short, and says so. The fast path goes on.</summary>
internal sealed class MemoryMonitor(
    LiveDetection detection, IMeterFactory meters, TimeProvider time, ILogger<MemoryMonitor> log)
    : BackgroundService, IStatusSource
{
    /// <summary>The rest is needed to evaluate a bin and to save the models.</summary>
    private const double LargestShare = 0.7;

    /// <summary>Garbage counts as used until it is collected, so a collection decides from here on.</summary>
    private const double SuspectShare = 0.8;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan CollectionInterval = TimeSpan.FromSeconds(3);

    private static string Problem =>
        $"Most of the {MemoryBudget.Limit / MemoryBudget.Megabyte} MB that the service may use are taken. "
        + "Flows reach only fast flood detection and count as dropped; give it more memory, or add a node.";

    public IEnumerable<(string Key, object? Value)> Status() =>
        [("memory", new MemoryStatus(GC.GetTotalMemory(false), MemoryBudget.Limit, MemoryBudget.MostPartitions))];

    public IEnumerable<string> Problems() => detection.IsMemoryShort ? [Problem] : [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        meters.Create("Anomaly").CreateObservableGauge(
            "anomaly.memory.short",
            () => detection.IsMemoryShort ? 1 : 0,
            description: "1 while flows are dropped for lack of memory, else 0.");
        using var timer = new PeriodicTimer(CheckInterval, time);
        var hasWarned = false;
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (!detection.IsMemoryShort && GC.GetTotalMemory(false) < SuspectShare * MemoryBudget.Limit)
            {
                continue;
            }

            GC.Collect();
            detection.IsMemoryShort = GC.GetTotalMemory(false) > LargestShare * MemoryBudget.Limit;
            if (detection.IsMemoryShort && !hasWarned)
            {
                log.LogWarning("{Problem}", Problem);
                hasWarned = true;
            }

            await Task.Delay(detection.IsMemoryShort ? CollectionInterval : CheckInterval, time, stoppingToken);
        }
    }

    private sealed record MemoryStatus(long UsedBytes, long LimitBytes, int MostPartitions);
}
