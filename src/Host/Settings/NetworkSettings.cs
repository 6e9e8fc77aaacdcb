using Anomaly.Core;

namespace Anomaly.Host.Settings;

/// <summary>The operator's own address space.</summary>
internal static class NetworkSettings
{
    public static readonly Setting<IReadOnlyList<Prefix>> Networks = new(
        "networks", "CIDR,...|FILE", "Your own prefixes, or a file with one per line.",
        [], PrefixListParser.Parse)
    { IsList = true };

    public static readonly Setting<IReadOnlyDictionary<string, IReadOnlyList<Prefix>>> Groups = new(
        "groups", "NAME=CIDR ...,...", "Named sets of prefixes, such as customers, for limits and partitions.",
        new Dictionary<string, IReadOnlyList<Prefix>>(), PrefixListParser.ParseGroups)
    { IsList = true };
}
