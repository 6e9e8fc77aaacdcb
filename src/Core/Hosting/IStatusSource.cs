namespace Anomaly.Core;

/// <summary>Adds its own keys to /api/v1/status.</summary>
internal interface IStatusSource
{
    /// <summary>The reason why /readyz must fail; null if this component is ready.</summary>
    string? NotReady => null;

    /// <summary>Each value is written as JSON, with names in snake case.</summary>
    IEnumerable<(string Key, object? Value)> Status();

    /// <summary>What is wrong now, and what to do about it; one sentence each.</summary>
    IEnumerable<string> Problems() => [];
}
