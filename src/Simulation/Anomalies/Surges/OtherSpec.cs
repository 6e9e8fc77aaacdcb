using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// An anomaly of no specific kind: many own hosts visit many sites at once, so the traffic of the whole link rises and
/// no address stands out. The share counts both directions of their sessions.
/// </summary>
public sealed record OtherSpec(Timing When, double Share) : AnomalySpec(When, Share)
{
    internal override IAnomaly Plan(AnomalyBuildInputs context, Prng random)
    {
        var hosts = context.Addresses;
        var truth = context.Truth(IncidentKind.Other, source: null, target: null, "surge of the whole link");
        return new WebSessionSurge(
            context, truth, draw => (hosts.Customer(draw.Bits(), Ipv6), hosts.Remote(draw.Bits(), Ipv6)));
    }
}
