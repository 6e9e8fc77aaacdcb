namespace Anomaly.Detectors;

/// <summary>
/// Which events a set of models looks for. Traffic that is divided into partitions is evaluated twice: once as a whole
/// for its hosts, so that a victim is one victim, and once for the link of each partition.
/// </summary>
internal enum DetectionScope
{
    /// <summary>For traffic that is not divided.</summary>
    Everything,

    /// <summary>Everything except an outage of a whole link, in the traffic of all partitions.</summary>
    Hosts,

    /// <summary>Only an outage of one partition's link. It needs no host groups and no fast path.</summary>
    Link,
}
