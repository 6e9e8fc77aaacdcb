using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Storage.Incidents;
using Anomaly.Storage.Retention;
using Anomaly.Storage.Series;
using Anomaly.Storage.Sql;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Storage.Health;

/// <summary>Reports the state of the store in /api/v1/status and as metrics.</summary>
internal sealed class StoreStatus(
    Database database,
    StoreHealth health,
    RecentIncidents incidents,
    ClosedBinWriter bins,
    RetentionPruner pruner,
    IMeterFactory meters) : IStatusSource, IHostedService
{
    public IEnumerable<(string Key, object? Value)> Status() => [("store", Now())];

    public IEnumerable<string> Problems() => health.Problems;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        var meter = meters.Create("Anomaly");
        meter.CreateObservableGauge(
            "anomaly.store.available", () => Now().Available ? 1 : 0, description: "1 while the store works, else 0.");
        meter.CreateObservableCounter(
            "anomaly.store.failures", () => health.Failures, description: "Reads and writes that failed.");
        meter.CreateObservableGauge(
            "anomaly.store.size", () => pruner.UsedBytes ?? 0, "By", "Size counted against --retention-size.");
        meter.CreateObservableGauge(
            "anomaly.store.waiting", () => Now().Waiting.Measurements(), description: "Items not yet written.");
        meter.CreateObservableCounter(
            "anomaly.store.lost", () => Now().Lost.Measurements(), description: "Items dropped on overflow.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private StoreState Now() => new(
        database.Engine.Kind,
        database.Engine.Location,
        health.Problems.Count == 0,
        pruner.UsedBytes,
        new BacklogCounts(incidents.Unwritten().Count, bins.Waiting),
        new BacklogCounts(incidents.Lost, bins.Lost));

    private sealed record StoreState(
        string Kind, string Place, bool Available, long? Bytes, BacklogCounts Waiting, BacklogCounts Lost);

    private sealed record BacklogCounts(long Incidents, long Bins)
    {
        public Measurement<long>[] Measurements() => [Of("incidents", Incidents), Of("bins", Bins)];

        private static Measurement<long> Of(string kind, long count) =>
            new(count, new KeyValuePair<string, object?>("kind", kind));
    }
}
