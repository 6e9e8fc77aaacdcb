using Anomaly.Core;

namespace Anomaly.Alerting.Silences;

/// <summary>A period in which no alerts are sent for incidents that meet all of its conditions.</summary>
internal sealed record Silence(string Id, DateTimeOffset Start, DateTimeOffset End, string Comment, string Author)
    : IAlertingTableRow
{
    private readonly Prefix? _prefix;

    object IAlertingTableRow.Key => (typeof(Silence), Id);

    /// <summary>Must contain the incident's target or source. An attack on a wider prefix is not silenced.</summary>
    public string? Prefix
    {
        get => _prefix?.ToString();
        init => _prefix = value is null ? null : Core.Prefix.Parse(value);
    }

    public IncidentKind? Kind { get; init; }

    public string? Partition { get; init; }

    public bool Covers(Incident incident, DateTimeOffset time) => time >= Start && time < End
        && (Kind is null || incident.Kind == Kind)
        && (Partition is null || incident.Partition == Partition)
        && (_prefix is null || Holds(incident.Target) || Holds(incident.Source));

    private bool Holds(Prefix? side) => side is { } known && _prefix is { } own && own.Contains(known);
}
