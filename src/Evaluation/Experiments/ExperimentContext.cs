using Anomaly.Ingest;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Experiments;

/// <summary>What an experiment runs on.</summary>
/// <param name="Inputs">The user's data; null for simulated traffic.</param>
/// <param name="Seed">Decides the simulated traffic, and where anomalies are injected.</param>
internal sealed record ExperimentContext(
    InputSet? Inputs, ReadOptions Reading, ulong Seed, CancellationToken Cancellation)
{
    /// <summary>Whether simulated traffic is the backbone scenario's, without its events.</summary>
    public bool IsBackbone { get; init; }

    /// <summary>Null for the size that each experiment chooses.</summary>
    public int? RecordsPerMinute { get; init; }

    public LinkView View { get; init; }

    public string LinkName => IsBackbone ? "simulated backbone link" : "simulated link";

    /// <param name="usualRecordsPerMinute">Used unless the user has given a size.</param>
    public LinkOptions LinkOf(ulong seed, TimeSpan duration, int usualRecordsPerMinute) =>
        (IsBackbone ? Scenarios.OptionsOf(Scenarios.BackboneName, seed) : new LinkOptions()) with
        {
            Seed = seed,
            Duration = duration,
            RecordsPerMinute = RecordsPerMinute ?? usualRecordsPerMinute,
            View = View,
        };
}
