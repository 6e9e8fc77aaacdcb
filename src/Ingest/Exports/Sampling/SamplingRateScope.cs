namespace Anomaly.Ingest;

/// <summary>What an announced sampling rate applies to.</summary>
internal enum SamplingRateScope
{
    Sampler,
    Interface,
    Template,
}
