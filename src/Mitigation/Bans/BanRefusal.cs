namespace Anomaly.Mitigation.Bans;

/// <summary>The safety check that refused a ban.</summary>
internal enum Guard
{
    Off,
    Unvouched,
    Networks,
    Protected,
    Width,

    /// <summary>Neither the script nor BGP can handle this kind of attack.</summary>
    NoMeans,
    Cap,
    Doubt,
}

internal sealed record BanRefusal(Guard Guard, string Reason);
