using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// A flood of at least 500 real packets a second, or 2,000 if amplified. If its share gives too few records for that
/// rate, each flow carries more packets. ICMP and fragments from one source or from own hosts make only one record a
/// minute for each source, so for them the share counts the link's packets.
/// </summary>
public sealed record FloodSpec(FloodVector Vector, Timing When, double Share) : AnomalySpec(When, Share)
{
    /// <summary>Implied by <see cref="Source"/>.</summary>
    public bool SingleSource { get; init; }

    /// <summary>
    /// The number of huge flows, which last for the whole flood and total at least 10,000 packets a second. Each has
    /// its own source unless there is a single source. The share then counts the link's packets.
    /// </summary>
    public int? HugeFlows { get; init; }

    public FloodAim Aim { get; init; }

    /// <summary>The prefix length for <see cref="FloodAim.Carpet"/>; random if null.</summary>
    public int? CarpetLength { get; init; }

    public FloodShape Shape { get; init; }

    public Direction Direction { get; init; } = Direction.Incoming;

    public Address? Source { get; init; }

    /// <summary>A host, or a prefix to carpet-bomb. It takes the place of <see cref="Aim"/>.</summary>
    public Prefix? Target { get; init; }

    internal override IAnomaly Plan(AnomalyBuildInputs context, Prng random) =>
        new FloodGenerator(this, context, random);
}

public enum FloodAim
{
    /// <summary>An ordinary host, which is quiet most of the time.</summary>
    Host,

    /// <summary>The link's busiest web server.</summary>
    BusyServer,

    /// <summary>Every address of a /24 to a /22, or of a /48 for IPv6.</summary>
    Carpet,
}

public enum FloodShape
{
    Steady,

    /// <summary>At full strength for 40 seconds in every two minutes.</summary>
    Pulsed,

    /// <summary>Stronger each minute, and at full strength for the last quarter.</summary>
    Ramped,
}
