using Anomaly.Core;

namespace Anomaly.Mitigation.Rules;

/// <summary>A blackhole route to the target or, if it has a match, a Flowspec discard rule.</summary>
internal sealed record Announcement(Prefix Target, TrafficMatch? Rule)
{
    public string Name => Rule is null ? $"route {CidrOf(Target)}" : $"discard {Rule}";

    /// <summary>Includes the prefix length even for a host, as the daemons require.</summary>
    public static string CidrOf(Prefix prefix) => $"{prefix.First}/{prefix.Length}";
}
