namespace Anomaly.Detectors.Summaries;

/// <summary>Which of a bin's records a group gets, and by what key it counts them.</summary>
internal enum GroupView : byte
{
    /// <summary>The records to the hosts of the group's blocks.</summary>
    ToHosts,

    /// <summary>The records from those hosts: their replies, and their probes.</summary>
    FromHosts,

    /// <summary>The records to the group's regions, for floods that are spread wider than a block.</summary>
    ToRegions,

    /// <summary>The probes of the group's ports, for scans that are spread over many sources.</summary>
    ToPorts,
}
