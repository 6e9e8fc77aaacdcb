using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;

namespace Anomaly.Detectors.Incidents;

/// <summary>Writes the one-sentence summary of an incident.</summary>
internal static class IncidentSummaryText
{
    private static readonly HashSet<string> Names =
        ["chargen", "fragment", "maimon", "memcached", "null", "plex", "portmap", "protocol", "ubiquiti", "xmas"];

    public static string Of(IncidentBuilder incident, IReadOnlyList<AttackVector> vectors)
    {
        if (incident.Deviation is { } deviation)
        {
            var (value, usual) = (Units.Amount(deviation.Value), Units.Amount(deviation.Usual));
            return deviation.IsSurge
                ? $"Surge in {deviation.Measure}: {value}, usually up to {usual}"
                : $"Drop in {deviation.Measure}: {value}, usually at least {usual}";
        }

        var what = incident.What;
        var sources = what.Source?.ToString() ?? $"{Units.About(incident.Sources)} sources";
        var traffic = $"{Traffic(incident.Totals)} from {sources}{BaselineText(incident)}";
        return what.Kind switch
        {
            IncidentKind.Ddos or IncidentKind.Dos =>
                $"{Title(what.Vector!)} at {what.Target}: {traffic}{OtherVectors(what, vectors)}{Doubt(incident)}",
            IncidentKind.FlashCrowd => $"Flash crowd at {what.Target}: {traffic}",
            IncidentKind.HeavyFlow => $"Large transfer to {what.Target}: {traffic}",
            IncidentKind.Outage when what.Target is { } prefix =>
                $"Traffic of {prefix} fell to {ShareOfBaseline(incident)}",
            IncidentKind.Outage => $"Traffic fell to {ShareOfBaseline(incident)}",
            IncidentKind.Other => $"Traffic rose to {ShareOfBaseline(incident)}",
            _ => $"{Title(what.Vector!)} of {ScanTarget(what)} by {sources}: {Probes(incident.Totals)}",
        };
    }

    /// <summary>"ntp-amplification" becomes "NTP amplification".</summary>
    private static string Title(string vector)
    {
        var split = vector.LastIndexOf('-');
        var subject = vector[..split];
        var shown = Names.Contains(subject)
            ? char.ToUpperInvariant(subject[0]) + subject[1..]
            : subject.ToUpperInvariant();
        return $"{shown} {vector[(split + 1)..]}";
    }

    private static string ShareOfBaseline(IncidentBuilder incident) =>
        $"{Units.Percent(incident.ShareOfBaselineFlows ?? 0)} of the usual flows{BaselineText(incident)}";

    private static string OtherVectors(EventDescription what, IReadOnlyList<AttackVector> vectors)
    {
        string[] others = [.. vectors.Select(vector => vector.Name).Where(name => name != what.Vector).Select(Title)];
        return others.Length > 0 ? $"; with {string.Join(", ", others)}" : "";
    }

    private static string Doubt(IncidentBuilder incident) => incident.Doubt is { } doubt ? $"; in doubt: {doubt}" : "";

    private static string Traffic(EventTrafficTotals totals) => totals switch
    {
        { PeakBps: { } bits, PeakPps: { } packets } => $"{Units.BitRate(bits)}, {Units.PacketRate(packets)}",
        { PeakBps: { } bits } => Units.BitRate(bits),
        { PeakPps: { } packets } => Units.PacketRate(packets),
        _ => $"{Units.About(totals.Flows)} flows",
    };

    private static string BaselineText(IncidentBuilder incident) => incident.UsualBps switch
    {
        null => "",
        < 1 => ", usually next to nothing",
        { } bits => $", usually {Units.BitRate(bits)}",
    };

    private static string ScanTarget(EventDescription what)
    {
        var hosts = what.Target?.ToString() ?? "scattered hosts";
        if (what.Kind == IncidentKind.PortScan)
        {
            return what.Protocol is null ? hosts : $"the ports of {hosts}";
        }

        return what.TargetPort is { } port ? $"port {port} on {hosts}" : hosts;
    }

    private static string Probes(EventTrafficTotals totals) => $"{Units.About(totals.Packets ?? totals.Flows)} probes";
}
