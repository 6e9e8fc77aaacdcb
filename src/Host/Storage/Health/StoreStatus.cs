using System.Diagnostics.Metrics;
using Anomaly.Host.Service;
using Anomaly.Host.Storage.Incidents;
using Anomaly.Host.Storage.Retention;
using Anomaly.Host.Storage.Series;
using Anomaly.Host.Storage.Sql;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Storage.Health;

/// <summary>How the store is doing, in the status and as metrics.</summary>
internal sealed class StoreStatus(
    Database database,
    StoreHealth health,
    RecentIncidents incidents,
    BinWriter bins,
    Pruner pruner,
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
            "anomaly.store.size", () => pruner.UsedBytes ?? 0, "By", "What counts against --retention-size.");
        meter.CreateObservableGauge(
            "anomaly.store.waiting", () => Now().Waiting.Measurements(), description: "In memory, not yet written.");
        meter.CreateObservableCounter(
            "anomaly.store.lost", () => Now().Lost.Measurements(), description: "Dropped, as too many waited.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private State Now() => new(
        database.Engine.Kind,
        database.Engine.Place,
        health.Problems.Count == 0,
        pruner.UsedBytes,
        new Counts(incidents.Unwritten().Count, bins.Waiting),
        new Counts(incidents.Lost, bins.Lost));

    private sealed record State(string Kind, string Place, bool Available, long? Bytes, Counts Waiting, Counts Lost);

    private sealed record Counts(long Incidents, long Bins)
    {
        public Measurement<long>[] Measurements() => [Of("incidents", Incidents), Of("bins", Bins)];

        private static Measurement<long> Of(string kind, long count) =>
            new(count, new KeyValuePair<string, object?>("kind", kind));
    }
}
