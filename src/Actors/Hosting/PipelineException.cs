namespace Anomaly.Actors;

/// <summary>An actor failed, so the results would be incomplete.</summary>
public sealed class PipelineException(Exception cause)
    : Exception($"detection failed: {cause.GetBaseException().Message}", cause);
