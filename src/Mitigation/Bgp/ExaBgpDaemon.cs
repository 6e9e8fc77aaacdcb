using Anomaly.Mitigation.Rules;

namespace Anomaly.Mitigation.Bgp;

/// <summary>Writes ExaBGP's text commands to its named pipe. The pipe returns no response.</summary>
internal sealed class ExaBgpDaemon(string pipe, PathAttributes attributes) : IBgpDaemon
{
    public string Name => $"ExaBGP at {pipe}";

    public Task<string?> AnnounceAsync(Announcement announcement, CancellationToken cancellation) =>
        Task.FromResult(NamedPipe.Write(pipe, $"announce {TextOf(announcement, attributes)}\n"));

    public Task<string?> WithdrawAsync(Announcement announcement, CancellationToken cancellation) =>
        Task.FromResult(NamedPipe.Write(pipe, $"withdraw {TextOf(announcement, attributes)}\n"));

    public Task<string?> ProbeAsync(CancellationToken cancellation) => Task.FromResult(NamedPipe.Write(pipe, ""));

    public static string TextOf(Announcement announcement, PathAttributes attributes)
    {
        var communities = attributes.CommunitiesOf(announcement)
            .Select(list => $"{list.Keyword} [ {string.Join(' ', list.Values)} ]");
        if (announcement.Rule is not { } rule)
        {
            var target = announcement.Target;
            var route = $"route {Announcement.CidrOf(target)} next-hop {attributes.NextHops.For(target)}";
            return string.Join(' ', communities.Prepend(route));
        }

        var match = FlowspecSyntax.ExaBgp.Of(rule).Select(term => $"{term.Keyword} {term.Value}");
        return $"flow route {{ match {BlockOf(match)} then {BlockOf(communities.Prepend("discard"))} }}";
    }

    private static string BlockOf(IEnumerable<string> statements) => $"{{ {string.Join("; ", statements)}; }}";
}
