using Anomaly.Core;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Series;

namespace Anomaly.Detectors.Voting;

/// <summary>What the operator should know about the detection in one partition.</summary>
internal sealed record PartitionHealth
{
    /// <summary>How many incidents were ended early or not opened, because too many were open.</summary>
    public long DisplacedIncidents { get; init; }

    public InputProfile Input { get; init; } = new();

    public IReadOnlyList<MethodFailure> FailedMethods { get; init; } = [];

    public IEnumerable<string> Failures() => FailedMethods
        .DistinctBy(failure => failure.Method)
        .Select(failure => $"the method {failure.Method} failed and was switched off: {failure.Cause}");

    /// <summary>Messages about failed methods, and about incidents that were ended early or not opened.</summary>
    public IEnumerable<string> Problems() => DisplacedIncidents == 0
        ? Failures()
        : Failures().Append($"too many incidents were open at once: the {Units.About(DisplacedIncidents)} least"
            + " important were ended early or left out");
}
