using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// Many real clients visit an own web server at once. The share counts both directions of their sessions.
/// </summary>
public sealed record FlashCrowdSpec(Timing When, double Share) : AnomalySpec(When, Share)
{
    public Address? Target { get; init; }

    internal override IAnomaly Plan(AnomalyBuildInputs context, Prng random)
    {
        var server = Target ?? context.Addresses.WebServer(random.Below(SimulatedAddresses.WebServers), Ipv6);
        var truth = context.Truth(IncidentKind.FlashCrowd, source: null, Prefix.Host(server), "rush to a web server");
        return new WebSessionSurge(
            context, truth, draw => (context.Addresses.Remote(draw.Bits(), !server.IsV4), server));
    }
}
