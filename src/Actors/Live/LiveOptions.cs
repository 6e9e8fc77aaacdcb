using Anomaly.Core;
using Anomaly.Detectors;

namespace Anomaly.Actors.Live;

public sealed record LiveOptions
{
    /// <summary>The name under which the flows of all partitions are evaluated. No group name has a comma.</summary>
    internal const string AllHosts = "all,hosts";

    /// <summary>How long after its end a bin is closed. It must exceed the exporters' timeouts.</summary>
    public TimeSpan Lateness { get; init; } = TimeSpan.FromSeconds(90);

    public TimeSpan SaveEvery { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>
    /// Whether the records' timestamps close the bins, for replaying recorded exports. Fast flood detection is then
    /// off, so the incidents do not depend on timing.
    /// </summary>
    public bool IsReplay { get; init; }

    /// <summary>Whether the flows are divided into partitions, and so are also evaluated together.</summary>
    internal bool IsPartitioned { get; init; }

    /// <summary>How long a bin waits for a node that lags. A node that has crashed is removed sooner.</summary>
    internal TimeSpan LaggingNodeTimeout { get; init; } = TimeSpan.FromSeconds(20);

    internal DetectionScope ScopeOf(string partition) => partition switch
    {
        AllHosts => DetectionScope.Hosts,
        _ => IsPartitioned ? DetectionScope.Link : DetectionScope.Everything,
    };

    /// <summary>The partition whose models found the incident, and continue it after a restart.</summary>
    internal string OwnerOf(Incident incident) =>
        IsPartitioned && incident is not { Kind: IncidentKind.Outage, Target: null } ? AllHosts : incident.Partition;
}
