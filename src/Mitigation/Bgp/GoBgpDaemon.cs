using Anomaly.Mitigation.Programs;
using Anomaly.Mitigation.Rules;

namespace Anomaly.Mitigation.Bgp;

/// <summary>
/// Controls gobgpd through its command-line client. The gRPC messages change with every major version, but the client's
/// commands do not, and the client that is installed with a daemon always matches it.
/// </summary>
internal sealed class GoBgpDaemon(
    ChildProcessRunner client, GoBgpAddress address, PathAttributes attributes) : IBgpDaemon
{
    public static readonly TimeSpan CommandTimeout = TimeSpan.FromSeconds(10);

    public string Name => $"GoBGP at {address.Host} port {address.Port}";

    public Task<string?> AnnounceAsync(Announcement announcement, CancellationToken cancellation)
    {
        string[] action = announcement.Rule is null
            ? ["nexthop", attributes.NextHops.For(announcement.Target).ToString()]
            : ["then", "discard"];
        var communities = attributes.CommunitiesOf(announcement)
            .SelectMany(list => new[] { list.Keyword, string.Join(',', list.Values) });
        return RunAsync(
            ["rib", "add", .. PathOf(announcement), .. action, "origin", "igp", .. communities], cancellation);
    }

    public Task<string?> WithdrawAsync(Announcement announcement, CancellationToken cancellation) =>
        RunAsync(["rib", "del", .. PathOf(announcement)], cancellation);

    public Task<string?> ProbeAsync(CancellationToken cancellation) => RunAsync([], cancellation);

    private static string[] PathOf(Announcement announcement)
    {
        var family = announcement.Target.First.IsV4 ? "ipv4" : "ipv6";
        if (announcement.Rule is not { } rule)
        {
            return ["-a", family, Announcement.CidrOf(announcement.Target)];
        }

        var terms = FlowspecSyntax.GoBgp.Of(rule).SelectMany(term => new[] { term.Keyword, term.Value });
        return ["-a", $"{family}-flowspec", "match", .. terms];
    }

    private Task<string?> RunAsync(string[] words, CancellationToken cancellation) =>
        client.RunAsync(["-u", address.Host, "-p", $"{address.Port}", "global", .. words], input: "", cancellation);
}
