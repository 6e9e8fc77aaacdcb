using System.Net;

namespace Anomaly.Actors.Clustering;

public enum Role
{
    /// <summary>Receives flows, and summarizes them.</summary>
    Ingest,

    /// <summary>
    /// Runs detection on partitions, and counts for the quorum. The oldest such node alerts and mitigates.
    /// </summary>
    Detect,
}

/// <param name="Address">The address at which the other nodes reach this one.</param>
public sealed record ClusterOptions(DnsEndPoint Address)
{
    /// <summary>The label selector of the cluster's Kubernetes pods; null outside Kubernetes.</summary>
    public string? Pods { get; init; }

    public IReadOnlyCollection<Role> Roles { get; init; } = Enum.GetValues<Role>();

    public ClusterCertificates? Certificates { get; init; }

    /// <summary>The settings that all nodes must share, as text.</summary>
    public string Terms { get; init; } = "";
}
