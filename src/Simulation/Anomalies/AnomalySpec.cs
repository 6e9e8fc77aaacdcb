using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// Describes an event to add to a link. Properties that are not set are chosen at random from the link's seed.
/// </summary>
/// <param name="Share">
/// Unless the kind of event says otherwise: the ratio of its records to the background records at that time of day, so
/// 0.1 adds 10%. A victim's replies are additional.
/// </param>
public abstract record AnomalySpec(Timing When, double Share)
{
    /// <summary>Whether randomly chosen addresses are IPv6. Ignored if an address is given.</summary>
    public bool Ipv6 { get; init; }

    /// <summary>Replaces the share, for kinds of event whose share counts records.</summary>
    public double? RecordsPerMinute { get; init; }

    /// <summary>The name of the case that the event stands for in a scenario; empty for none.</summary>
    public string Case { get; init; } = "";

    /// <summary>Real packets a second of a flood or scan, in place of the share.</summary>
    internal double? PacketsPerSecond { get; init; }

    internal abstract IAnomaly Plan(AnomalyBuildInputs context, Prng random);

    internal void Validate(LinkOptions link)
    {
        Require(
            When.At >= TimeSpan.Zero && When.End <= link.Duration,
            $"it must lie within the link's duration, {link.Duration} from {link.Start:u}");
        Require(When.Length >= TimeSpan.FromSeconds(1), "it must last at least a second");
        Require(Share > 0 && double.IsFinite(Share), "its share must be a positive number");
        Require(RecordsPerMinute is null or > 0, "its records per minute must be a positive number");
    }

    internal bool UsesIpv6(Address? source, Address? target)
    {
        Require(source is null || target is null || source.Value.IsV4 == target.Value.IsV4, "it mixes IPv4 and IPv6");
        return (source ?? target) is { } given ? !given.IsV4 : Ipv6;
    }

    internal void Require(bool condition, string problem)
    {
        if (!condition)
        {
            throw new ArgumentException($"The anomaly at {When.At} cannot be simulated: {problem}.");
        }
    }
}
