using System.Diagnostics.Metrics;
using Anomaly.Actors;
using Anomaly.Actors.Live;
using Anomaly.Core;

namespace Anomaly.Host.Detecting;

/// <summary>Reports each partition's warm-up, late records and problems in the status and the metrics.</summary>
internal sealed class DetectionStatus : IStatusSource
{
    private readonly LiveDetection _detection;
    private readonly PartitionStoreAdapter _partitionHost;
    private readonly ModelSnapshotStore _modelStore;

    public DetectionStatus(
        LiveDetection detection,
        PartitionStoreAdapter partitionHost,
        ModelSnapshotStore modelStore,
        IMeterFactory meters)
    {
        (_detection, _partitionHost, _modelStore) = (detection, partitionHost, modelStore);
        var meter = meters.Create("Anomaly");
        meter.CreateObservableGauge(
            "anomaly.partitions",
            () => Partitions.Count(),
            description: "Partitions that this node evaluates.");
        meter.CreateObservableGauge(
            "anomaly.partitions.warming_up",
            () => Partitions.Count(partition => partition.Value > 0),
            description: "Partitions in warm-up, where only the fixed limits apply.");
        meter.CreateObservableGauge(
            "anomaly.hosts",
            () => partitionHost.HostsByRange.Values.Sum(),
            description: "Hosts whose baselines this node holds.");
        meter.CreateObservableCounter(
            "anomaly.late_records",
            () => detection.LateFlows.Values.Sum(),
            description: "Records that belong, at least in part, to a bin that had already closed.");
        meter.CreateObservableCounter(
            "anomaly.incidents.displaced",
            () => partitionHost.Health.Values.Sum(health => health.DisplacedIncidents),
            description: "Incidents that were ended early or left out, because too many were open.");
    }

    /// <summary>The warm-up bins that are left for each of the operator's partitions on this node.</summary>
    private IEnumerable<KeyValuePair<string, int>> Partitions =>
        _partitionHost.WarmUpBinsLeft.Where(each => each.Key != LiveOptions.AllHosts);

    public IEnumerable<(string Key, object? Value)> Status()
    {
        var late = _detection.LateFlows;
        return
        [
            ("late", late.Values.Sum()),
            ("displaced_incidents", _partitionHost.Health.Values.Sum(health => health.DisplacedIncidents)),
            ("models_saved", _modelStore.LastSaved),
            ("limits", _partitionHost.Detection.Limits.Select(limit => limit.ToString()).ToArray()),
            ("hosts", _partitionHost.HostsByRange.Values.Sum()),
            ("host_ranges", _partitionHost.HostsByRange.Keys.Order().ToArray()),
            ("all_partitions", _partitionHost.WarmUpBinsLeft.TryGetValue(LiveOptions.AllHosts, out var binsLeft)
                ? StatusOf(LiveOptions.AllHosts, binsLeft, late.Values.Sum()) with { Name = Pipeline.WholeInput }
                : null),
            ("partitions", Partitions
                .OrderBy(each => each.Key, StringComparer.Ordinal)
                .Select(each => StatusOf(each.Key, each.Value, late.GetValueOrDefault(each.Key)))
                .ToArray()),
        ];
    }

    public IEnumerable<string> Problems()
    {
        var failures = _partitionHost.Health
            .OrderBy(each => each.Key, StringComparer.Ordinal)
            .SelectMany(each => each.Value.Failures().Select(failure => $"In partition {each.Key}, {failure}"));
        return _partitionHost.WithoutStore is > 0 and var count
            ? failures.Prepend(
                $"{count} partitions started while the store was unavailable."
                + " Until it is back, they run without their saved models.")
            : failures;
    }

    private PartitionStatus StatusOf(string name, int warmUpBinsLeft, long late)
    {
        var input = _partitionHost.Health.GetValueOrDefault(name)?.Input ?? new();
        var replies = input.ReplyShare is { } share ? Math.Round(share, 2) : (double?)null;
        return new PartitionStatus(
            name, warmUpBinsLeft, late, replies, WireName.Of(input.Flags), [.. input.Limitations()]);
    }

    /// <param name="RepliesVisible">The share of connections whose other direction is exported too.</param>
    private sealed record PartitionStatus(
        string Name, int WarmUpBinsLeft, long Late, double? RepliesVisible, string TcpFlags, string[] Limitations);
}
