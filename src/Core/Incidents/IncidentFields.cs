using System.Globalization;

namespace Anomaly.Core;

/// <summary>
/// The incident record of the JSON and CSV output. Scripts rely on it: add fields at the end, change none.
/// </summary>
internal static class IncidentFields
{
    /// <summary>A value is null, a string, a long, the votes, the vectors or the evidence by method.</summary>
    public static readonly (string Name, Func<Incident, object?> Value)[] All =
    [
        ("id", incident => incident.Id),
        ("state", incident => WireName.Of(incident.State)),
        ("start", incident => TextOf(incident.Start)),
        ("end", incident => TextOf(incident.End)),
        ("detected", incident => TextOf(incident.Detected)),
        ("partition", incident => incident.Partition),
        ("severity", incident => WireName.Of(incident.Severity)),
        ("kind", incident => WireName.Of(incident.Kind)),
        ("vector", incident => incident.Vector),
        ("source", incident => incident.Source?.ToString()),
        ("target", incident => incident.Target?.ToString()),
        ("protocol", incident => incident.Protocol is { } protocol ? IpProtocol.NameOf(protocol) : null),
        ("source_port", incident => (long?)incident.SourcePort),
        ("target_port", incident => (long?)incident.TargetPort),
        ("flows", incident => incident.Flows),
        ("packets", incident => incident.Packets),
        ("bytes", incident => incident.Bytes),
        ("peak_bps", incident => incident.PeakBps),
        ("peak_pps", incident => incident.PeakPps),
        ("usual_bps", incident => incident.UsualBps),
        ("votes", incident => incident.Votes),
        ("evidence", incident => incident.Votes
            .Where(vote => vote.Evidence.Count > 0)
            .ToDictionary(vote => vote.Method, vote => vote.Evidence)),
        ("summary", incident => incident.Summary),
        ("direction", incident => incident.Direction is { } direction ? WireName.Of(direction) : null),
        ("vectors", incident => incident.Vectors),
        ("doubt", incident => incident.Doubt),
    ];

    /// <summary>The fields of one attack vector. A value is null, a string or a long.</summary>
    public static readonly (string Name, Func<AttackVector, object?> Value)[] OfVector =
    [
        ("vector", vector => vector.Name),
        ("protocol", vector => vector.Protocol is { } protocol ? IpProtocol.NameOf(protocol) : null),
        ("source_port", vector => (long?)vector.SourcePort),
        ("target_port", vector => (long?)vector.TargetPort),
        ("peak_pps", vector => vector.PeakPps),
        ("peak_bps", vector => vector.PeakBps),
        ("start", vector => TextOf(vector.Start)),
        ("end", vector => TextOf(vector.End)),
    ];

    private static string TextOf(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
}
