namespace Anomaly.Host.Storage.Incidents;

/// <summary>What the operator says of an incident.</summary>
internal enum Verdict
{
    /// <summary>It was what we said.</summary>
    True,

    /// <summary>Nothing happened, or not what we said.</summary>
    False,

    /// <summary>It happened and was meant to, such as a load test or a backup.</summary>
    Expected,
}
