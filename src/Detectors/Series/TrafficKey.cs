using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>One traffic class to one host or prefix. Baselines are kept per key.</summary>
public readonly partial record struct TrafficKey
{
    internal TrafficKey(Prefix target, TrafficClass trafficClass) => (Target, Class) = (target, trafficClass);

    public Prefix Target { get; init; }

    internal TrafficClass Class { get; init; }

    /// <summary>The widest prefix that is aggregated for every address: a /20, or a /40 for IPv6.</summary>
    public static Prefix BlockOf(Address address) => new(address, address.IsV4 ? 20 : 40);

    public override int GetHashCode() => Target.GetHashCode() + (int)Class;
}
