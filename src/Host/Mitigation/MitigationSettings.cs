using Anomaly.Core;
using Anomaly.Host.Mitigation.Bgp;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Mitigation;

internal enum MitigationMode
{
    Off,
    Blackhole,
    Flowspec,
}

internal static class MitigationSettings
{
    public static readonly Setting<string?> NotifyScript = new(
        "notify-script", "PATH", "Called as FastNetMon would: PATH ADDRESS incoming|outgoing PPS ban|unban.",
        null, text => Path.GetFullPath(Values.FilePath(text)));

    public static readonly Setting<TimeSpan> ScriptTimeout = new(
        "notify-script-timeout", "DURATION", "A script that runs longer is ended, and tried again. Default: 30s.",
        TimeSpan.FromSeconds(30), text => Values.Duration(text, "1s", "1h"));

    public static readonly Setting<MitigationMode> Mode = new(
        "mitigate", "off|blackhole|flowspec", "What to announce over BGP against a flood. Default: off.",
        MitigationMode.Off, Values.Choice<MitigationMode>);

    public static readonly Setting<bool> DryRun = new(
        "dry-run", null, "Decide and record bans, but announce nothing and ban through no script.",
        false, Values.Switch);

    public static readonly Setting<TimeSpan> BanTime = new(
        "ban-time", "DURATION", "A ban is lifted when its attack has been quiet for so long. Default: 30m.",
        TimeSpan.FromMinutes(30), text => Values.Duration(text, "1s", "30d"));

    public static readonly Setting<IReadOnlyList<Prefix>> Protected = new(
        "protected", "CIDR,...|FILE", "Addresses that are never banned.",
        [], NetworkList.Parse)
    { IsList = true };

    public static readonly Setting<int> MaxBans = new(
        "max-bans", "N", "The most bans at a time; each Flowspec rule counts as one. Default: 100.",
        100, text => (int)Values.WholeNumber(text, 1, 10_000));

    public static readonly Setting<(int V4, int V6)> WidestBlackhole = new(
        "widest-blackhole", "V4,V6", "The shortest prefixes that may lose all their traffic. Default: 32,128.",
        (32, 128), ParseLengths)
    { IsList = true };

    public static readonly Setting<string?> ExaBgp = new(
        "exabgp", "PIPE", "Announce through the named pipe from which ExaBGP reads commands.",
        null, Values.FilePath);

    public static readonly Setting<GoBgpAddress?> GoBgp = new(
        "gobgp", "HOST:PORT", "Announce through the API of gobgpd, usually at 127.0.0.1:50051.",
        null, GoBgpAddress.Parse);

    public static readonly Setting<string> GoBgpClient = new(
        "gobgp-client", "PATH", "The client that came with gobgpd. Default: gobgp, from the PATH.",
        "gobgp", Values.FilePath);

    public static readonly Setting<IReadOnlyList<Community>?> Communities = new(
        "bgp-communities", "A:B,A:B:C,...", "Communities, large ones too. Default: 65535:666 on routes, none on rules.",
        null, Community.ParseList)
    { IsList = true };

    public static readonly Setting<NextHops> NextHop = new(
        "bgp-next-hop", "V4,V6", "Where routes point: a discard address or a scrubber. Default: 192.0.2.1,100::1.",
        NextHops.Discard, NextHops.Parse)
    { IsList = true };

    public static readonly Setting<TimeSpan> Refresh = new(
        "bgp-refresh", "DURATION", "How often all is announced again, in case the daemon restarted. Default: 15s.",
        TimeSpan.FromSeconds(15), text => Values.Duration(text, "1s", "1h"));

    public static IReadOnlyList<ISetting> All { get; } =
    [
        NetworkSettings.Networks, NotifyScript, ScriptTimeout, Mode, DryRun, BanTime,
        Protected, MaxBans, WidestBlackhole,
        ExaBgp, GoBgp, GoBgpClient, Communities, NextHop, Refresh,
    ];

    private static (int V4, int V6) ParseLengths(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries) is [var v4, var v6]
            ? ((int)Values.WholeNumber(v4.TrimStart('/'), 8, 32), (int)Values.WholeNumber(v6.TrimStart('/'), 16, 128))
            : throw new FormatException($"'{text}' is not a length for IPv4 and one for IPv6, such as 24,48");
}
