namespace Anomaly.Simulation;

/// <summary>Which directions of a link its routers export.</summary>
public enum LinkView
{
    Both,

    /// <summary>All that comes in, and what goes out to about half of the remote networks.</summary>
    Asymmetric,

    /// <summary>Only what comes in.</summary>
    Inbound,
}
