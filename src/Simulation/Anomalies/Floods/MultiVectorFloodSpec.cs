using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>One attack with several vectors. One more vector starts in each minute.</summary>
internal sealed record MultiVectorFloodSpec(
    Timing When, Prefix Target, IReadOnlyList<(FloodVector Vector, double PacketsPerSecond)> Vectors)
    : AnomalySpec(When, Share: 1)
{
    internal override IAnomaly Plan(AnomalyBuildInputs context, Prng random)
    {
        var floods = Vectors.Select((part, index) => new FloodGenerator(
            new FloodSpec(part.Vector, When, Share) { Target = Target, PacketsPerSecond = part.PacketsPerSecond },
            context.AtRate(part.PacketsPerSecond) with
            {
                Period = context.Period with { Start = context.Period.Start + (index * Period.Minute) },
            },
            random));
        var note = $"incoming flood of {string.Join(" and ", Vectors.Select(part => WireName.Of(part.Vector)))}";
        return new MultiPartAnomaly(context.Truth(IncidentKind.Ddos, source: null, Target, note), [.. floods]);
    }
}
