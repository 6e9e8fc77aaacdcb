using Anomaly.Core;

namespace Anomaly.Host.Storage.Incidents;

/// <param name="Next">Null on the last page.</param>
/// <param name="IsPartial">The database is away, and these are only those in memory.</param>
internal sealed record IncidentPage(IReadOnlyList<StoredIncident> Incidents, Cursor? Next, bool IsPartial);

/// <summary>The database's incidents, overlaid with the changes that have not reached it yet.</summary>
internal sealed class IncidentStore(
    RecentIncidents recent, IncidentTable table, IncidentWriter writer, TimeProvider time) : IIncidentStore
{
    /// <summary>After this, what is in memory is the better answer.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    public event Action<Incident, Verdict>? VerdictGiven;

    public async Task<IReadOnlyList<Incident>> LatestAsync(
        string partition, TimeSpan within, CancellationToken cancellation)
    {
        var remembered = recent.Lately().Where(each => each.Incident.Partition == partition);
        var written = await table.LatestAsync(partition, time.GetUtcNow() - within, cancellation);
        var newestFirst = remembered.Concat(written).OrderByDescending(each => each.Changed);
        return [.. newestFirst.DistinctBy(each => each.Id).Reverse().Select(IncidentOf)];
    }

    public IEnumerable<Incident> Remembered() => recent.Lately().Select(IncidentOf);

    public async Task<IReadOnlyList<(Incident Incident, Verdict Verdict)>> VerdictsAsync(
        string partition, CancellationToken cancellation)
    {
        var judged = await table.JudgedAsync(partition, cancellation);
        var oldestFirst = judged.Where(each => each.Verdict is not null).Reverse();
        return [.. oldestFirst.Select(each => (each.Incident, each.Verdict!.Verdict))];
    }

    public async Task<IncidentPage> ListAsync(IncidentFilter filter, int count, CancellationToken cancellation)
    {
        // Taken first: one that is written in between is then seen twice, which is mended, rather than never.
        var unwritten = recent.Unwritten();
        await LetWriteAsync(unwritten.Count > 0, cancellation);
        try
        {
            var written = await table.ListAsync(filter, count + 1 + unwritten.Count, cancellation)
                .WaitAsync(Patience, time, cancellation);
            return PageOf(unwritten.UnionBy(written, each => each.Id), filter, count);
        }
        catch (Exception away) when (away is StoreUnavailableException or TimeoutException)
        {
            return PageOf(recent.All(), filter, count) with { IsPartial = true };
        }
    }

    /// <exception cref="StoreUnavailableException">The database is away, and the incident is not in memory.</exception>
    public async Task<StoredIncident?> FindAsync(string id, CancellationToken cancellation)
    {
        var unwritten = recent.Unwritten().Find(each => each.Id == id);
        await LetWriteAsync(unwritten is not null, cancellation);
        try
        {
            var patience = recent.Find(id) is null ? Timeout.InfiniteTimeSpan : Patience;
            var written = await table.FindAsync(id, cancellation).WaitAsync(patience, time, cancellation);
            return unwritten is null ? written : unwritten with { Verdict = written?.Verdict };
        }
        catch (Exception away) when (away is StoreUnavailableException or TimeoutException
            && recent.Find(id) is { } remembered)
        {
            return remembered;
        }
    }

    /// <returns>Null if there is no such incident.</returns>
    public async Task<StoredIncident?> JudgeAsync(string id, Verdict verdict, string by, CancellationToken cancellation)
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
        if (!await table.JudgeAsync(id, given, cancellation))
        {
            throw new StoreUnavailableException("The incident is not stored yet");
        }

        recent.Note(id, given);
        VerdictGiven?.Invoke(stored.Incident, verdict);
        return stored with { Verdict = given };
    }

    /// <summary>What a client has been shown counts as reported, and so should survive a crash.</summary>
    private Task LetWriteAsync(bool isNeeded, CancellationToken cancellation) =>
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
            ? new IncidentPage(found[..count], new Cursor(found[count - 1].FirstStart, found[count - 1].Id), false)
            : new IncidentPage(found, null, false);
    }
}
