using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The link, hosts, period and size from which an anomaly is built.</summary>
/// <param name="RecordsPerMinute">The anomaly's share of the link's records.</param>
/// <param name="PacketsPerSecond">The same share of the link's real packets.</param>
internal sealed record AnomalyBuildInputs(
    LinkOptions Link,
    IHostAddresses Addresses,
    Period Period,
    double RecordsPerMinute,
    double PacketsPerSecond)
{
    public PacketSampler Sampler { get; } = new(Link.Sampling);

    /// <summary>Keeps an anomaly with a tiny share visible. An explicit rate has no such minimum.</summary>
    public double MinRecordsPerMinute { get; private init; } = 1;

    /// <summary>Sets the size in real packets a second. The record rate assumes one flow for each packet.</summary>
    public AnomalyBuildInputs AtRate(double packetsPerSecond) => this with
    {
        PacketsPerSecond = packetsPerSecond,
        RecordsPerMinute = 60 * packetsPerSecond / Link.Sampling,
        MinRecordsPerMinute = 0,
    };

    /// <summary>A host that sends traffic of this direction: remote if it is incoming, otherwise a customer.</summary>
    public Address Sender(Direction direction, ulong id, bool ipv6) =>
        direction == Direction.Incoming ? Addresses.Remote(id, ipv6) : Addresses.Customer(id, ipv6);

    public Address Receiver(Direction direction, ulong id, bool ipv6) =>
        direction == Direction.Outgoing ? Addresses.Remote(id, ipv6) : Addresses.Customer(id, ipv6);

    public TruthEvent Truth(IncidentKind kind, Prefix? source, Prefix? target, string note) => new(
        DateTimeOffset.FromUnixTimeMilliseconds(Period.Start),
        DateTimeOffset.FromUnixTimeMilliseconds(Period.End),
        kind,
        source,
        target,
        note);
}
