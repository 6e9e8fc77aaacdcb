using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Voting;

internal enum SuspectKind
{
    Source,
    Target,

    /// <summary>The traffic as a whole.</summary>
    Link,
}

/// <summary>A host, a prefix or the link that a method suspects in one bin.</summary>
public sealed partial record Suspect
{
    internal Suspect(SuspectKind kind, Prefix? key, Vote vote) => (Kind, Key, Vote) = (kind, key, vote);

    /// <summary>The host or prefix; null for the link.</summary>
    public Prefix? Key { get; init; }

    public Vote Vote { get; init; }

    internal SuspectKind Kind { get; init; }

    /// <summary>Set if the suspect is the probing of one port across the whole link.</summary>
    internal ServicePort? Port { get; init; }

    /// <summary>Whether the prefix is suspected of having lost traffic, not of getting too much.</summary>
    internal bool IsDrop { get; init; }

    public static Suspect Source(Address address, Vote vote) => new(SuspectKind.Source, Prefix.Host(address), vote);

    public static Suspect Target(Prefix prefix, Vote vote) => new(SuspectKind.Target, prefix, vote);

    public static Suspect Link(Vote vote) => new(SuspectKind.Link, null, vote);

    internal static Suspect Probed(ServicePort port, Vote vote) => Link(vote) with { Port = port };

    internal static Suspect Drop(Prefix prefix, Vote vote) => Target(prefix, vote) with { IsDrop = true };
}
