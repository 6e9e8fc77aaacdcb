using Anomaly.Core;
using Anomaly.Ingest.Live;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Collecting;

/// <summary>Reports the collector's counters in the status, and its problems in the status and the log.</summary>
internal sealed class CollectorMonitor(LiveCollector collector, TimeProvider time, ILogger<CollectorMonitor> logger)
    : BackgroundService, IStatusSource
{
    private readonly Lock _gate = new();
    private readonly CollectorProblemFinder _problemFinder = new(time.GetUtcNow());
    private readonly CollectorProblemLog _log = new(logger);

    public IEnumerable<(string Key, object? Value)> Status()
    {
        var report = collector.Report();
        var hasKernelDrops = report.Ports.Any(port => port.KernelDrops is not null);
        return
        [
            ("records", report.Records),
            ("dropped", report.Dropped.Values.Sum()),
            ("dropped_by_reason", report.Dropped.ToDictionary(each => WireName.Of(each.Key), each => each.Value)),
            ("datagrams", report.Datagrams),
            ("kernel_drops", hasKernelDrops ? report.Ports.Sum(port => port.KernelDrops) : null),
            ("skipped", report.Skipped),
            ("listening", report.Ports),
            ("exporters", report.Exporters),
        ];
    }

    public IEnumerable<string> Problems() => FindProblems().Select(problem => problem.Sentence);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            FindProblems();
        }
    }

    private IReadOnlyList<CollectorProblem> FindProblems()
    {
        lock (_gate)
        {
            var now = time.GetUtcNow();
            var problems = _problemFinder.In(collector.Report(), now);
            _log.Update(problems, now);
            return problems;
        }
    }
}
