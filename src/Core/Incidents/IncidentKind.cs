namespace Anomaly.Core;

public enum IncidentKind
{
    /// <summary>Many sources flood a host or a prefix.</summary>
    Ddos,

    /// <summary>One source floods a host.</summary>
    Dos,

    /// <summary>One source probes many ports of few hosts.</summary>
    PortScan,

    /// <summary>One source probes many hosts.</summary>
    NetworkScan,

    /// <summary>Many real clients come at once.</summary>
    FlashCrowd,

    /// <summary>A few very large transfers.</summary>
    HeavyFlow,

    /// <summary>Traffic falls far below the baseline.</summary>
    Outage,

    /// <summary>A clear deviation that fits no other kind.</summary>
    Other,
}

public static class IncidentKinds
{
    public static bool IsFlood(this IncidentKind kind) => kind is IncidentKind.Ddos or IncidentKind.Dos;

    public static bool IsScan(this IncidentKind kind) => kind is IncidentKind.PortScan or IncidentKind.NetworkScan;

    public static bool IsHarmless(this IncidentKind kind) => kind is IncidentKind.FlashCrowd or IncidentKind.HeavyFlow;
}
