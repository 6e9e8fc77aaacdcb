namespace Anomaly.Storage.Incidents;

/// <summary>The operator's assessment of an incident.</summary>
internal enum Verdict
{
    /// <summary>The incident was reported correctly.</summary>
    True,

    /// <summary>Nothing happened, or something other than what was reported.</summary>
    False,

    /// <summary>It happened and was intended, such as a load test or a backup.</summary>
    Expected,
}
