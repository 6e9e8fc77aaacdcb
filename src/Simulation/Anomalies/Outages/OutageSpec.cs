using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Part of the internet becomes unreachable. The share is the fraction of traffic lost, up to 1.</summary>
public sealed record OutageSpec(Timing When, double Share) : AnomalySpec(When, Share)
{
    /// <summary>If set, only this own prefix loses traffic, in both directions.</summary>
    internal Prefix? Target { get; init; }

    internal override IAnomaly Plan(AnomalyBuildInputs context, Prng random)
    {
        Require(Share <= 1, "no more than all of the traffic can be lost");
        return new Outage(context, Share, Target);
    }
}
