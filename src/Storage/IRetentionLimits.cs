namespace Anomaly.Storage;

/// <summary>The maximum age and size of stored data. The values may change while the service runs.</summary>
internal interface IRetentionLimits
{
    TimeSpan MaxAge { get; }

    /// <summary>For incidents and series together.</summary>
    long MaxBytes { get; }
}
