using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// A very large TCP transfer. It makes only a few records, so the share counts the link's packets. It runs at 200
/// Mbit/s or more, well above any background download.
/// </summary>
public sealed record HeavyFlowSpec(Timing When, double Share) : AnomalySpec(When, Share)
{
    /// <summary>The way the data goes.</summary>
    public Direction Direction { get; init; } = Direction.Incoming;

    public Address? Source { get; init; }

    public Address? Target { get; init; }

    internal override IAnomaly Plan(AnomalyBuildInputs context, Prng random) => new HeavyFlow(this, context, random);
}
