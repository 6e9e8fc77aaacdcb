using Anomaly.Core;

namespace Anomaly.Storage.Incidents;

/// <param name="Next">Null on the last page.</param>
/// <param name="IsPartial">True if the database is unavailable, so the page has only incidents in memory.</param>
internal sealed record IncidentPage(IReadOnlyList<StoredIncident> Incidents, IncidentCursor? Next, bool IsPartial);

/// <summary>The database's incidents, overlaid with the changes that have not reached it yet.</summary>
internal sealed class IncidentStore(
    RecentIncidents recent, IncidentTable table, IncidentWriter writer, TimeProvider time) : IIncidentStore
{
    /// <summary>After this time, a query is answered from memory.</summary>
    private static readonly TimeSpan DatabaseTimeout = TimeSpan.FromSeconds(3);

    public event Action<Incident, Verdict>? VerdictGiven;

    public async Task<IReadOnlyList<Incident>> LatestAsync(
        string partition, TimeSpan within, CancellationToken cancellation)
    {
        var remembered = recent.ActiveOrRecent().Where(each => each.Incident.Partition == partition);
        var written = await table.LatestAsync(partition, time.GetUtcNow() - within, cancellation);
        var newestFirst = remembered.Concat(written).OrderByDescending(each => each.Changed);
        return [.. newestFirst.DistinctBy(each => each.Id).Reverse().Select(IncidentOf)];
    }

    public IEnumerable<Incident> RecentInMemory() => recent.ActiveOrRecent().Select(IncidentOf);

    public async Task<IReadOnlyList<(Incident Incident, Verdict Verdict)>> VerdictsAsync(
        string partition, CancellationToken cancellation)
    {
        var withVerdicts = await table.WithVerdictsAsync(partition, cancellation);
        var oldestFirst = withVerdicts.Where(each => each.Verdict is not null).Reverse();
        return [.. oldestFirst.Select(each => (each.Incident, each.Verdict!.Verdict))];
    }

    public async Task<IncidentPage> ListAsync(IncidentFilter filter, int count, CancellationToken cancellation)
    {
        // Read memory first. An incident that is written in between then appears twice and is deduplicated. In the
        // other order it would be missed.
        var unwritten = recent.Unwritten();
        await WaitForWriteAsync(unwritten.Count > 0, cancellation);
        try
        {
            var written = await table.ListAsync(filter, count + 1 + unwritten.Count, cancellation)
                .WaitAsync(DatabaseTimeout, time, cancellation);
            return PageOf(unwritten.UnionBy(written, each => each.Id), filter, count);
        }
        catch (Exception away) when (away is StoreUnavailableException or TimeoutException)
        {
            return PageOf(recent.All(), filter, count) with { IsPartial = true };
        }
    }

    /// <exception cref="StoreUnavailableException">The database is down, and the incident is not in memory.</exception>
    public async Task<StoredIncident?> FindAsync(string id, CancellationToken cancellation)
    {
        var unwritten = recent.Unwritten().Find(each => each.Id == id);
        await WaitForWriteAsync(unwritten is not null, cancellation);
        try
        {
            var timeout = recent.Find(id) is null ? Timeout.InfiniteTimeSpan : DatabaseTimeout;
            var written = await table.FindAsync(id, cancellation).WaitAsync(timeout, time, cancellation);
            return unwritten is null ? written : unwritten with { Verdict = written?.Verdict };
        }
        catch (Exception away) when (away is StoreUnavailableException or TimeoutException
            && recent.Find(id) is { } remembered)
        {
            return remembered;
        }
    }

    /// <returns>Null if there is no such incident.</returns>
    public async Task<StoredIncident?> SetVerdictAsync(
        string id, Verdict verdict, string by, CancellationToken cancellation)
    {
        if (recent.Unwritten().Exists(each => each.Id == id))
        {
            await writer.WriteSoon().WaitAsync(cancellation);
        }

        if (await FindAsync(id, cancellation) is not { } stored)
        {
            return null;
        }

        var given = new GivenVerdict(verdict, time.GetUtcNow(), by);
        if (!await table.SetVerdictAsync(id, given, cancellation))
        {
            throw new StoreUnavailableException("The incident is not stored yet");
        }

        recent.SetVerdict(id, given);
        VerdictGiven?.Invoke(stored.Incident, verdict);
        return stored with { Verdict = given };
    }

    /// <summary>
    /// Waits briefly for the write, because an incident that a client has seen should survive a crash.
    /// </summary>
    private Task WaitForWriteAsync(bool isNeeded, CancellationToken cancellation) =>
        isNeeded ? writer.WaitBrieflyAsync(writer.WriteSoon(), cancellation) : Task.CompletedTask;

    private static Incident IncidentOf(StoredIncident stored) => stored.Incident;

    private static IncidentPage PageOf(IEnumerable<StoredIncident> candidates, IncidentFilter filter, int count)
    {
        var found = candidates
            .Where(filter.Allows)
            .OrderByDescending(each => each.FirstStart)
            .ThenByDescending(each => each.Id, StringComparer.Ordinal)
            .Take(count + 1)
            .ToList();
        return found.Count > count
            ? new IncidentPage(
                found[..count], new IncidentCursor(found[count - 1].FirstStart, found[count - 1].Id), false)
            : new IncidentPage(found, null, false);
    }
}
