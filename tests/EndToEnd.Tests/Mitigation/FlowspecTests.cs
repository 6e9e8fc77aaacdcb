using System.Runtime.Versioning;
using Anomaly.Core;
using Anomaly.EndToEnd.Tests.Service;
using Anomaly.Mitigation.Bgp;
using Anomaly.Mitigation.Programs;
using Anomaly.Mitigation.Rules;

namespace Anomaly.EndToEnd.Tests.Mitigation;

[SupportedOSPlatform("linux")]
public sealed class FlowspecTests
{
    private const string Discard = " fictitious {Extcomms: [discard]}";

    private const string FloodRule =
        "[destination: 100.64.3.7/32][protocol: ==tcp][destination-port: ==80][tcp-flags: =S&!A]";

    /// <summary>Every kind of component in both families, and how the router must understand it.</summary>
    private static readonly (TrafficMatch Match, string Seen)[] Rules =
    [
        (To("100.64.0.0/24", 17) with { SourcePort = 123 },
            "[destination: 100.64.0.0/24][protocol: ==udp][source-port: ==123]"),
        (To("100.64.1.1", 17) with { IsFragment = true, Source = Prefix.Parse("198.51.100.9") },
            "[destination: 100.64.1.1/32][source: 198.51.100.9/32][protocol: ==udp][fragment: is-fragment]"),
        (To("100.64.1.2", 6) with { FlagsSet = TcpControl.Ack, FlagsClear = (TcpControl)0x0F },
            "[destination: 100.64.1.2/32][protocol: ==tcp][tcp-flags: =A&!F&!S&!R&!P]"),
        (To("100.64.1.3", null), "[destination: 100.64.1.3/32]"),
        (To("2001:db8::1", 6) with { TargetPort = 443, FlagsSet = TcpControl.Syn | TcpControl.Ack },
            "[destination: 2001:db8::1/128/0][protocol: ==tcp][destination-port: ==443][tcp-flags: =S&=A]"),
        (To("2001:db8::2", 17) with { IsFragment = true },
            "[destination: 2001:db8::2/128/0][protocol: ==udp][fragment: is-fragment]"),
        (To("2001:db8:1::/48", 58) with { Source = Prefix.Parse("2001:db8:f::1") },
            "[destination: 2001:db8:1::/48/0][source: 2001:db8:f::1/128/0][protocol: ==58]"),
    ];

    [TheoryWith("exabgp", "gobgpd", "gobgp")]
    [InlineData("exabgp")]
    [InlineData("gobgp")]
    public async Task Rules_arrive_return_after_a_restart_of_the_daemon_and_go_away_after_a_kill(string kind)
    {
        await using var lab = new BgpLab(kind);
        await lab.StartDaemonAsync();
        await using var service = await new RunningService(
        [
            "--mitigate", "flowspec", "--ban-time", "5s", "--networks", "100.64.0.0/16", "--exporters", "127.0.0.1",
            "--bgp-refresh", "1s", .. lab.Arguments,
        ]).StartAsync();
        await TryEveryKindAsync(lab, kind);

        using (service.SendSynFlood("100.64.3.7"))
        {
            await lab.ExpectAsync("-flowspec", FloodRule + Discard);
            await lab.KillDaemonAsync();
            await lab.ExpectAsync("-flowspec");
            await lab.StartDaemonAsync();
            await lab.ExpectAsync("-flowspec", FloodRule + Discard);
            await service.KillAsync();
        }

        await service.StartAsync();
        await lab.ExpectAsync("-flowspec");
    }

    private static async Task TryEveryKindAsync(BgpLab lab, string kind)
    {
        var attributes = new PathAttributes(NextHops.Discard, Chosen: null);
        var client = new ChildProcessRunner("gobgp", GoBgpDaemon.CommandTimeout, TimeProvider.System);
        IBgpDaemon daemon = kind == "exabgp"
            ? new ExaBgpDaemon(lab.Pipe, attributes)
            : new GoBgpDaemon(client, new GoBgpAddress("127.0.0.1", lab.DaemonApi), attributes);
        var announcements = Rules.Select(rule => new Announcement(rule.Match.Target!.Value, rule.Match)).ToList();
        await BgpLab.UntilAsync("the daemon", async () => await daemon.ProbeAsync(CancellationToken.None) is null);

        foreach (var announcement in announcements)
        {
            Assert.Null(await daemon.AnnounceAsync(announcement, CancellationToken.None));
        }

        await lab.ExpectAsync("-flowspec", [.. Rules.Select(rule => rule.Seen + Discard)]);
        foreach (var announcement in announcements)
        {
            Assert.Null(await daemon.WithdrawAsync(announcement, CancellationToken.None));
        }

        await lab.ExpectAsync("-flowspec");
    }

    private static TrafficMatch To(string target, byte? protocol) =>
        new() { Target = Prefix.Parse(target), Protocol = protocol };
}
