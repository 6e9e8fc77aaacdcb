using Anomaly.Mitigation.Rules;

namespace Anomaly.Mitigation.Bgp;

/// <summary>The BGP next hops and communities of announcements.</summary>
/// <param name="Chosen">Null if the operator has named no communities.</param>
internal sealed record PathAttributes(NextHops NextHops, IReadOnlyList<BgpCommunity>? Chosen)
{
    /// <summary>The non-empty community lists, each with its keyword, which is the same in both daemons.</summary>
    public IEnumerable<(string Keyword, IEnumerable<string> Values)> CommunitiesOf(Announcement announcement) =>
        (Chosen ?? (announcement.Rule is null ? [BgpCommunity.Blackhole] : []))
        .GroupBy(community => community.IsLarge, community => community.Text)
        .Select(list => (list.Key ? "large-community" : "community", list.Distinct()));
}
