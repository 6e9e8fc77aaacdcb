using System.Diagnostics.Metrics;
using Anomaly.Actors.Clustering;
using Anomaly.Core;
using Anomaly.Host.Service;

namespace Anomaly.Host.Clustering;

/// <summary>Reports the cluster's members, leader and problems in the status and the metrics.</summary>
internal sealed class ClusterStatus : IStatusSource
{
    private readonly ClusterNode _node;
    private readonly ClusterOptions _options;

    public ClusterStatus(ClusterNode node, ClusterOptions options, LeaderTaskRunner leadership, IMeterFactory meters)
    {
        (_node, _options) = (node, options);
        var meter = meters.Create("Anomaly");
        meter.CreateObservableGauge(
            "anomaly.cluster.members", CountMembers, description: "Cluster members, as this node sees them.");
        meter.CreateObservableGauge(
            "anomaly.cluster.leader",
            () => leadership.IsActiveLeader ? 1 : 0,
            description: "1 on the node that alerts and mitigates, else 0.");
    }

    public string? NotReady => _node.IsUp ? null : "the node has not joined its cluster";

    public IEnumerable<(string Key, object? Value)> Status() =>
    [
        ("node", ClusterSettings.TextOf(_options.Address)),
        ("leader", _node.Leader?.Address),
        ("members", _node.Everyone.Select(member => new { member.Address, member.Status, member.Roles }).ToArray()),
    ];

    public IEnumerable<string> Problems()
    {
        var members = _node.Everyone;
        if (members.Count == 0)
        {
            var remedy = _options.Pods is null
                ? "The first --seed must run, be spelt as in its --cluster, and use the same TLS authority."
                : "It must be allowed to list the pods, and they must reach each other and share a TLS authority.";
            yield return $"This node has not joined a cluster, and detects nothing until it has. {remedy}";
        }
        else if (!members.Any(member => member.Roles.Contains(Role.Detect)))
        {
            yield return "No node of the cluster has the role detect, so no flows are evaluated.";
        }

        foreach (var member in members.Where(member => member.Status == "unreachable"))
        {
            yield return $"Node {member.Address} does not answer. The side with the majority continues.";
        }
    }

    private IEnumerable<Measurement<int>> CountMembers() => _node.Everyone
        .CountBy(member => member.Status)
        .Select(each => new Measurement<int>(each.Value, new KeyValuePair<string, object?>("status", each.Key)));
}
