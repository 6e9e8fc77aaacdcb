using System.Net;

namespace Anomaly.Actors.Clustering;

public enum Role
{
    /// <summary>Receives flows, and summarizes them.</summary>
    Ingest,

    /// <summary>Judges partitions, and has a vote. The oldest such node alerts and mitigates.</summary>
    Detect,
}

/// <summary>Finds the other nodes in the Kubernetes API.</summary>
/// <param name="Selector">Of their pods' labels.</param>
/// <param name="Port">Where each node tells a new one whether it is in a cluster.</param>
/// <param name="Quorum">How many pods it takes to found a cluster.</param>
public sealed record PodDiscovery(string Selector, int Port, int Quorum);

/// <param name="Address">As the other nodes reach this one.</param>
public sealed record ClusterOptions(DnsEndPoint Address)
{
    public PodDiscovery? Discovery { get; init; }

    public IReadOnlyCollection<Role> Roles { get; init; } = Enum.GetValues<Role>();

    public ClusterCertificates? Certificates { get; init; }

    /// <summary>The settings that all nodes must share, in words.</summary>
    public string Terms { get; init; } = "";
}
