using Anomaly.Core;

namespace Anomaly.Storage.Incidents;

/// <summary>A row of the incidents table. The profile has its own column: it is large, and lists omit it.</summary>
internal sealed class IncidentRow
{
    public const string Columns = "id, first_start, changed, verdict, verdict_time, verdict_by, format, document";

    /// <summary>
    /// The WHERE clause stops a node that reconnects late from overwriting its successor's newer row.
    /// </summary>
    public const string Upsert = """
        INSERT INTO incidents (
          id, first_start, end_time, changed, state, kind, severity, partition_name,
          source_first, source_last, target_first, target_last, size, format, document, profile)
        VALUES (
          @Id, @FirstStart, @end, @Changed, @state, @kind, @severity, @Partition,
          @sourceFirst, @sourceLast, @targetFirst, @targetLast, @size, @Format, @document, @profile)
        ON CONFLICT (id) DO UPDATE SET
          end_time = excluded.end_time, changed = excluded.changed, state = excluded.state, kind = excluded.kind,
          severity = excluded.severity, source_first = excluded.source_first, source_last = excluded.source_last,
          target_first = excluded.target_first, target_last = excluded.target_last, size = excluded.size,
          format = excluded.format, document = excluded.document, profile = excluded.profile
        WHERE excluded.changed >= incidents.changed
        """;

    /// <summary>The bytes counted for the other columns and the index entries.</summary>
    private const int Overhead = 500;

    public string Id { get; init; } = "";

    public long FirstStart { get; init; }

    public long Changed { get; init; }

    public string? Verdict { get; init; }

    public long VerdictTime { get; init; }

    public string VerdictBy { get; init; } = "";

    public long Format { get; init; }

    public string Document { get; init; } = "";

    public string? Profile { get; init; }

    public static object UpsertValuesOf(StoredIncident stored)
    {
        var incident = stored.Incident;
        var document = StoredJson.Write(incident with { Profile = null });
        var profile = incident.Profile is null ? null : StoredJson.Write(incident.Profile);
        return new
        {
            stored.Id,
            stored.FirstStart,
            end = incident.End.ToUnixTimeMilliseconds(),
            stored.Changed,
            state = WireName.Of(incident.State),
            kind = WireName.Of(incident.Kind),
            severity = WireName.Of(incident.Severity),
            incident.Partition,
            sourceFirst = SortableAddressKey.FirstOf(incident.Source),
            sourceLast = SortableAddressKey.LastOf(incident.Source),
            targetFirst = SortableAddressKey.FirstOf(incident.Target),
            targetLast = SortableAddressKey.LastOf(incident.Target),
            size = Overhead + document.Length + (profile?.Length ?? 0),
            StoredJson.Format,
            document,
            profile,
        };
    }

    /// <returns>Null if the document cannot be read.</returns>
    public StoredIncident? Read()
    {
        if (StoredJson.Read<Incident>(Format, Document) is not { } incident)
        {
            return null;
        }

        var profile = Profile is null ? null : StoredJson.Read<IncidentProfile>(Format, Profile);
        var verdict = WireName.TryParse<Verdict>(Verdict ?? "", out var given)
            ? new GivenVerdict(given, DateTimeOffset.FromUnixTimeMilliseconds(VerdictTime), VerdictBy)
            : null;
        return new StoredIncident(incident with { Profile = profile }, FirstStart, Changed, verdict);
    }
}
