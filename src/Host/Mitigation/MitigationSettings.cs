using Anomaly.Core;
using Anomaly.Host.Settings;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Bgp;

namespace Anomaly.Host.Mitigation;

internal static class MitigationSettings
{
    public static readonly Setting<string?> NotifyScript = new(
        "notify-script", "PATH", "Called as FastNetMon would: PATH ADDRESS incoming|outgoing PPS ban|unban.",
        null, text => Path.GetFullPath(ValueParser.FilePath(text)));

    public static readonly Setting<TimeSpan> ScriptTimeout = new(
        "notify-script-timeout", "DURATION", "A script that runs longer is killed and retried. Default: 30s.",
        TimeSpan.FromSeconds(30), text => ValueParser.Duration(text, "1s", "1h"));

    public static readonly Setting<MitigationMode> Mode = new(
        "mitigate", "off|blackhole|flowspec", "What to announce over BGP against a flood. Default: off.",
        MitigationMode.Off, ValueParser.Choice<MitigationMode>);

    public static readonly Setting<bool> DryRun = new(
        "dry-run", null, "Decide and record bans, but do not apply them through BGP or the notify script.",
        false, ValueParser.Switch);

    public static readonly Setting<TimeSpan> BanTime = new(
        "ban-time", "DURATION", "A ban is lifted when its attack has been quiet for this long. Default: 30m.",
        TimeSpan.FromMinutes(30), text => ValueParser.Duration(text, "1s", "30d"));

    public static readonly Setting<IReadOnlyList<Prefix>> Protected = new(
        "protected", "CIDR,...|FILE", "Addresses that are never banned.",
        [], PrefixListParser.Parse)
    { IsList = true };

    public static readonly Setting<int> MaxBans = new(
        "max-bans", "N", "The most bans at a time; each Flowspec rule counts as one. Default: 100.",
        100, text => (int)ValueParser.WholeNumber(text, 1, 10_000));

    public static readonly Setting<(int V4, int V6)> WidestBlackhole = new(
        "widest-blackhole", "V4,V6", "The shortest prefixes that may be blackholed. Default: 32,128.",
        (32, 128), ParseLengths)
    { IsList = true };

    public static readonly Setting<string?> ExaBgp = new(
        "exabgp", "PIPE", "Announce through the named pipe from which ExaBGP reads commands.",
        null, ValueParser.FilePath);

    public static readonly Setting<GoBgpAddress?> GoBgp = new(
        "gobgp", "HOST:PORT", "Announce through the API of gobgpd, usually at 127.0.0.1:50051.",
        null, GoBgpAddress.Parse);

    public static readonly Setting<string> GoBgpClient = new(
        "gobgp-client", "PATH", "The client that came with gobgpd. Default: gobgp, from the PATH.",
        "gobgp", ValueParser.FilePath);

    public static readonly Setting<IReadOnlyList<BgpCommunity>?> Communities = new(
        "bgp-communities", "A:B,A:B:C,...", "Communities, large ones too. Default: 65535:666 on routes, none on rules.",
        null, BgpCommunity.ParseList)
    { IsList = true };

    public static readonly Setting<NextHops> NextHop = new(
        "bgp-next-hop", "V4,V6", "Where routes point: a discard address or a scrubber. Default: 192.0.2.1,100::1.",
        NextHops.Discard, NextHops.Parse)
    { IsList = true };

    public static readonly Setting<TimeSpan> Refresh = new(
        "bgp-refresh", "DURATION", "How often to repeat announcements, in case the daemon restarted. Default: 15s.",
        TimeSpan.FromSeconds(15), text => ValueParser.Duration(text, "1s", "1h"));

    public static IReadOnlyList<ISetting> All { get; } =
    [
        NetworkSettings.Networks, NotifyScript, ScriptTimeout, Mode, DryRun, BanTime,
        Protected, MaxBans, WidestBlackhole,
        ExaBgp, GoBgp, GoBgpClient, Communities, NextHop, Refresh,
    ];

    public static BanPolicy PolicyOf(SettingValues settings) => new()
    {
        Mode = settings.Get(Mode),
        HasScript = settings.Get(NotifyScript) is not null,
        IsDryRun = settings.Get(DryRun),
        Networks = settings.Get(NetworkSettings.Networks),
        Protected = settings.Get(Protected),
        BanTime = settings.Get(BanTime),
        MaxBans = settings.Get(MaxBans),
        WidestBlackhole = settings.Get(WidestBlackhole),
    };

    private static (int V4, int V6) ParseLengths(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries) is [var v4, var v6]
            ? ((int)ValueParser.WholeNumber(v4.TrimStart('/'), 8, 32),
                (int)ValueParser.WholeNumber(v6.TrimStart('/'), 16, 128))
            : throw new FormatException($"'{text}' is not a length for IPv4 and one for IPv6, such as 24,48");
}
