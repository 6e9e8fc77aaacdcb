using Anomaly.Core;

namespace Anomaly.Host.Storage.Incidents;

/// <summary>An incident as the table has it. The profile is apart: it is large, and lists leave it out.</summary>
internal sealed class IncidentRow
{
    public const string Columns = "id, first_start, changed, verdict, verdict_time, verdict_by, format, document";

    /// <summary>A node that comes back to the database late must not undo what its successor wrote.</summary>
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

    /// <summary>The other columns, and the entries in the indexes.</summary>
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
        var document = Documents.Write(incident with { Profile = null });
        var profile = incident.Profile is null ? null : Documents.Write(incident.Profile);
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
            sourceFirst = AddressKey.FirstOf(incident.Source),
            sourceLast = AddressKey.LastOf(incident.Source),
            targetFirst = AddressKey.FirstOf(incident.Target),
            targetLast = AddressKey.LastOf(incident.Target),
            size = Overhead + document.Length + (profile?.Length ?? 0),
            Documents.Format,
            document,
            profile,
        };
    }

    /// <returns>Null if the document cannot be read.</returns>
    public StoredIncident? Read()
    {
        if (Documents.Read<Incident>(Format, Document) is not { } incident)
        {
            return null;
        }

        var profile = Profile is null ? null : Documents.Read<IncidentProfile>(Format, Profile);
        var verdict = WireName.TryParse<Verdict>(Verdict ?? "", out var given)
            ? new GivenVerdict(given, DateTimeOffset.FromUnixTimeMilliseconds(VerdictTime), VerdictBy)
            : null;
        return new StoredIncident(incident with { Profile = profile }, FirstStart, Changed, verdict);
    }
}
