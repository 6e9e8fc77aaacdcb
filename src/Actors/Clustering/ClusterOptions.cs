using System.Net;

namespace Anomaly.Actors.Clustering;

public enum Role
{
    /// <summary>Receives flows, and summarizes them.</summary>
    Ingest,

    /// <summary>Judges partitions, and has a vote. The oldest such node alerts and mitigates.</summary>
    Detect,
}

/// <param name="Address">As the other nodes reach this one.</param>
public sealed record ClusterOptions(DnsEndPoint Address)
{
    /// <summary>The labels of the Kubernetes pods among which the cluster is; null elsewhere.</summary>
    public string? Pods { get; init; }

    public IReadOnlyCollection<Role> Roles { get; init; } = Enum.GetValues<Role>();

    public ClusterCertificates? Certificates { get; init; }

    /// <summary>The settings that all nodes must share, in words.</summary>
    public string Terms { get; init; } = "";
}
