using Anomaly.Core;

namespace Anomaly.Storage.Incidents;

/// <summary>The position in a list after which the next page begins.</summary>
internal sealed record IncidentCursor(long FirstStart, string Id);

/// <summary>
/// Selects incidents, with the same conditions in memory and in SQL. A null property matches anything.
/// </summary>
internal sealed record IncidentFilter
{
    public IncidentState? State { get; init; }

    public IncidentKind? Kind { get; init; }

    public Severity? Severity { get; init; }

    public string? Partition { get; init; }

    /// <summary>Matches incidents whose latest activity is at or after this time.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>Matches incidents that began before this time.</summary>
    public DateTimeOffset? Until { get; init; }

    public Prefix? Source { get; init; }

    public Prefix? Target { get; init; }

    /// <summary>Overlaps the source or the target.</summary>
    public Prefix? EitherEnd { get; init; }

    public IncidentCursor? After { get; init; }

    public bool Allows(StoredIncident stored) => Conditions().All(each => each.Holds(stored));

    public string Sql() => string.Join(" AND ", Conditions().Select(each => each.Sql).DefaultIfEmpty("1 = 1"));

    public object SqlValues() => new
    {
        state = State is { } state ? WireName.Of(state) : null,
        kind = Kind is { } kind ? WireName.Of(kind) : null,
        severity = Severity is { } severity ? WireName.Of(severity) : null,
        partition = Partition,
        since = Since?.ToUnixTimeMilliseconds(),
        until = Until?.ToUnixTimeMilliseconds(),
        sourceFirst = SortableAddressKey.FirstOf(Source),
        sourceLast = SortableAddressKey.LastOf(Source),
        targetFirst = SortableAddressKey.FirstOf(Target),
        targetLast = SortableAddressKey.LastOf(Target),
        eitherFirst = SortableAddressKey.FirstOf(EitherEnd),
        eitherLast = SortableAddressKey.LastOf(EitherEnd),
        afterStart = After?.FirstStart,
        afterId = After?.Id,
    };

    private static bool Overlap(Prefix? one, Prefix? other) => one is { } a && other is { } b && a.Overlaps(b);

    private static bool Follows(StoredIncident stored, IncidentCursor cursor) => stored.FirstStart == cursor.FirstStart
        ? string.CompareOrdinal(stored.Id, cursor.Id) < 0
        : stored.FirstStart < cursor.FirstStart;

    private IEnumerable<Condition> Conditions()
    {
        Condition[] all =
        [
            new(State, "state = @state", each => each.Incident.State == State),
            new(Kind, "kind = @kind", each => each.Incident.Kind == Kind),
            new(Severity, "severity = @severity", each => each.Incident.Severity == Severity),
            new(Partition, "partition_name = @partition", each => each.Incident.Partition == Partition),
            new(Since, "end_time >= @since", each => each.Incident.End >= Since),
            new(Until, "first_start < @until", each => each.FirstStart < Until?.ToUnixTimeMilliseconds()),
            new(Source, "source_first <= @sourceLast AND source_last >= @sourceFirst",
                each => Overlap(each.Incident.Source, Source)),
            new(Target, "target_first <= @targetLast AND target_last >= @targetFirst",
                each => Overlap(each.Incident.Target, Target)),
            new(EitherEnd,
                """
                (source_first <= @eitherLast AND source_last >= @eitherFirst
                  OR target_first <= @eitherLast AND target_last >= @eitherFirst)
                """,
                each => Overlap(each.Incident.Source, EitherEnd) || Overlap(each.Incident.Target, EitherEnd)),
            new(After, "(first_start, id) < (@afterStart, @afterId)", each => Follows(each, After!)),
        ];
        return all.Where(each => each.Asked is not null);
    }

    private sealed record Condition(object? Asked, string Sql, Func<StoredIncident, bool> Holds);
}
