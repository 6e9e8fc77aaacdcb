using Anomaly.Core;
using Anomaly.Mitigation.Filters;

namespace Anomaly.Host.Storage.Routes;

// These types describe what IncidentResponses writes, for the OpenAPI document. A test checks that they match.

internal sealed record IncidentList(IReadOnlyList<IncidentRecord> Incidents, string? Next, bool Partial = false);

internal sealed record VoteRecord(string Method, double Score, double Threshold);

internal sealed record VectorRecord(
    string Vector,
    string? Protocol,
    int? SourcePort,
    int? TargetPort,
    long? PeakPps,
    long? PeakBps,
    DateTime Start,
    DateTime End);

internal record IncidentRecord
{
    public required string Id { get; init; }

    public required IncidentState State { get; init; }

    public required DateTime Start { get; init; }

    public required DateTime End { get; init; }

    public required DateTime Detected { get; init; }

    public required string Partition { get; init; }

    public required Severity Severity { get; init; }

    public required IncidentKind Kind { get; init; }

    public required string? Vector { get; init; }

    public required string? Source { get; init; }

    public required string? Target { get; init; }

    public required string? Protocol { get; init; }

    public required int? SourcePort { get; init; }

    public required int? TargetPort { get; init; }

    public required long Flows { get; init; }

    public required long? Packets { get; init; }

    public required long? Bytes { get; init; }

    public required long? PeakBps { get; init; }

    public required long? PeakPps { get; init; }

    public required long? UsualBps { get; init; }

    public required IReadOnlyList<VoteRecord> Votes { get; init; }

    public required Dictionary<string, Dictionary<string, string>> Evidence { get; init; }

    public required string Summary { get; init; }

    public required Direction? Direction { get; init; }

    public required IReadOnlyList<VectorRecord>? Vectors { get; init; }

    public required string? Doubt { get; init; }
}

internal sealed record IncidentDetail : IncidentRecord
{
    public required bool Vouched { get; init; }

    public required ProfileView? Profile { get; init; }

    public required VerdictView? Verdict { get; init; }

    public required AttackFilters? Filters { get; init; }
}
