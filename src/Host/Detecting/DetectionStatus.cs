using System.Diagnostics.Metrics;
using Anomaly.Actors.Live;
using Anomaly.Host.Service;

namespace Anomaly.Host.Detecting;

internal sealed class DetectionStatus : IStatusSource
{
    private readonly LiveDetection _detection;
    private readonly PartitionHome _home;
    private readonly ModelKeeper _keeper;

    public DetectionStatus(LiveDetection detection, PartitionHome home, ModelKeeper keeper, IMeterFactory meters)
    {
        (_detection, _home, _keeper) = (detection, home, keeper);
        var meter = meters.Create("Anomaly");
        meter.CreateObservableGauge(
            "anomaly.partitions", () => home.WarmUpBinsLeft.Count, description: "Partitions that this node judges.");
        meter.CreateObservableGauge(
            "anomaly.partitions.warming_up",
            () => home.WarmUpBinsLeft.Values.Count(binsLeft => binsLeft > 0),
            description: "Partitions in which only the fixed limits apply yet.");
        meter.CreateObservableCounter(
            "anomaly.late_records",
            () => detection.LateFlows.Values.Sum(),
            description: "Records with a share in a bin that had closed.");
    }

    public IEnumerable<(string Key, object? Value)> Status()
    {
        var late = _detection.LateFlows;
        return
        [
            ("late", late.Values.Sum()),
            ("models_saved", _keeper.LastSaved),
            ("limits", _home.Detection.Limits.Select(limit => limit.ToString()).ToArray()),
            ("partitions", _home.WarmUpBinsLeft
                .OrderBy(each => each.Key, StringComparer.Ordinal)
                .Select(each => new PartitionStatus(each.Key, each.Value, late.GetValueOrDefault(each.Key)))
                .ToArray()),
        ];
    }

    public IEnumerable<string> Problems() => _home.WithoutStore is > 0 and var count
        ? [$"{count} partitions began while the store was away. Until it is back, they lack what they had learned."]
        : [];

    private sealed record PartitionStatus(string Name, int WarmUpBinsLeft, long Late);
}
