namespace Anomaly.Ingest;

/// <summary>What went wrong with a file or an exporter as a whole.</summary>
internal enum FileProblem
{
    PassedOver,
    Damaged,
    UncertainCapture,
    UnreadColumns,
    RepeatedTimes,
    LostExports,
    LateSamplingRate,
    SwappedSamplingRate,
    ImplausibleSamplingRate,
    MissingSamplingRate,
    WrappedCounter,
    RunningTotals,
    SwappedTimes,
    IngressAndEgress,
    OverlappingExporters,
    NoInterfaces,
}
