using System.Text;
using System.Text.Json;
using Anomaly.Core;
using Anomaly.Host.Output;
using Anomaly.Storage.Incidents;

namespace Anomaly.Host.Storage.Routes;

internal sealed record TimelinePoint(DateTime Time, double Bps, double Pps);

/// <param name="SampleFlows">Each as "anomaly flows --format json" writes it.</param>
internal sealed record ProfileView(
    IReadOnlyList<Portion> Sources,
    IReadOnlyList<Portion> SourceNetworks,
    IReadOnlyList<Portion> SourcePorts,
    IReadOnlyList<Portion> TargetPorts,
    IReadOnlyList<Portion> PacketSizes,
    IReadOnlyList<TimelinePoint> Timeline,
    IReadOnlyList<JsonElement> SampleFlows)
{
    public static ProfileView? Of(IncidentProfile? profile)
    {
        if (profile is null)
        {
            return null;
        }

        var timeline = profile.Timeline.Select(point =>
            new TimelinePoint(DateTimeOffset.FromUnixTimeMilliseconds(point.Time).UtcDateTime, point.Bps, point.Pps));
        var flows = Encoding.UTF8.GetString(IncidentResponses.SampleFlows(profile, OutputFormat.Json))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse(line));
        return new ProfileView(
            profile.Sources, profile.SourceNetworks, profile.SourcePorts, profile.TargetPorts, profile.PacketSizes,
            [.. timeline], [.. flows]);
    }
}

/// <param name="Incident">The incident's id.</param>
internal sealed record VerdictView(string Incident, Verdict Verdict, DateTime Time, string By)
{
    public static VerdictView? Of(StoredIncident stored) => stored.Verdict is { } given
        ? new VerdictView(stored.Id, given.Verdict, WholeSecondOf(given.Time), given.By)
        : null;

    private static DateTime WholeSecondOf(DateTimeOffset time) =>
        DateTimeOffset.FromUnixTimeSeconds(time.ToUnixTimeSeconds()).UtcDateTime;
}
