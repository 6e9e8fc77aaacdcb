using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Mitigation.Bans;

/// <summary>
/// The text for the script's standard input. Its first lines use FastNetMon's labels, for scripts that grep.
/// </summary>
internal static class NotifyScriptStdin
{
    private const int MaxPortions = 5;
    private const int MaxFlows = 20;

    public static string Of(Ban ban, Incident? flood)
    {
        string[] lines =
        [
            $"IP: {ban.Prefix}",
            $"Attack type: {(flood is null ? "manual" : flood.Vector ?? "unknown")}",
            $"Initial attack power: {ban.Pps} packets per second",
            $"Peak attack power: {ban.Pps} packets per second",
            $"Attack direction: {WireName.Of(ban.Direction)}",
            $"Attack protocol: {(flood?.Protocol is { } protocol ? IpProtocol.NameOf(protocol) : "unknown")}",
            "",
            ban.Reason,
            $"Banned by: {ban.By}",
            .. flood is null ? [] : DetailsOf(flood, ban),
            "",
        ];
        return string.Join('\n', lines);
    }

    private static IEnumerable<string> DetailsOf(Incident flood, Ban ban) =>
    [
        $"Incident: {flood.Id}",
        $"Began: {flood.Start.ToString("u", CultureInfo.InvariantCulture)}",
        .. ban.Matches.Select(match => $"Match: {match}"),
        .. LineOf("Top sources", flood.Profile?.Sources),
        .. LineOf("Top source ports", flood.Profile?.SourcePorts),
        .. LineOf("Top target ports", flood.Profile?.TargetPorts),
        .. (flood.Profile?.SampleFlows ?? []).Take(MaxFlows).Select(LineOf),
    ];

    private static IEnumerable<string> LineOf(string label, IReadOnlyList<Portion>? portions)
    {
        var texts = (portions ?? []).Take(MaxPortions).Select(each => $"{each.Name} {Units.Percent(each.Share)}");
        return portions is [_, ..] ? [$"{label}: {string.Join(", ", texts)}"] : [];
    }

    private static string LineOf(Flow flow) =>
        $"Flow: {IpProtocol.NameOf(flow.Protocol)} {flow.Source} port {flow.SourcePort} > "
        + $"{flow.Destination} port {flow.DestinationPort}, {flow.Packets} packets, {flow.Bytes} bytes";
}
