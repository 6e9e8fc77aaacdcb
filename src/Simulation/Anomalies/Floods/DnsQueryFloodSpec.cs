using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Thousands of resolvers ask a name server for random names, and it answers nearly all of them.</summary>
internal sealed record DnsQueryFloodSpec(Timing When, Address Server) : AnomalySpec(When, Share: 1)
{
    internal override IAnomaly Plan(AnomalyBuildInputs context, Prng random) =>
        new DnsQueryFloodGenerator(Server, context, random);
}
