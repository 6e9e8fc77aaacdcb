using Anomaly.Core;
using Anomaly.Storage.Sql;
using Dapper;
using Microsoft.Extensions.Logging;

namespace Anomaly.Storage.Incidents;

/// <summary>The incidents in the database.</summary>
internal sealed class IncidentTable(Database database, ILogger<IncidentTable> log)
{
    private const int MaxRowsPerQuery = 5000;
    private const string SelectWithoutProfile = $"SELECT {IncidentRow.Columns} FROM incidents";
    private const string SelectWithProfile = $"SELECT {IncidentRow.Columns}, profile FROM incidents";

    private bool _hasSeenDamagedRow;

    public Task SaveAsync(IEnumerable<StoredIncident> incidents, CancellationToken cancellation) => database.WriteAsync(
        connection => connection.ExecuteAsync(IncidentRow.Upsert, incidents.Select(IncidentRow.UpsertValuesOf)),
        cancellation);

    /// <summary>
    /// Writes a blank incident and rolls it back. The libraries generate code at the first write, which could otherwise
    /// take longer than the first alert waits for it.
    /// </summary>
    public Task WarmUpAsync(CancellationToken cancellation) => database.RunAsync(
        async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            return await connection.ExecuteAsync(IncidentRow.Upsert, new[] { IncidentRow.UpsertValuesOf(Blank()) });
        },
        cancellation);

    public async Task<StoredIncident?> FindAsync(string id, CancellationToken cancellation) =>
        (await QueryAsync($"{SelectWithProfile} WHERE id = @id", new { id }, cancellation)).FirstOrDefault();

    /// <summary>Newest first, and without their profiles.</summary>
    public async Task<List<StoredIncident>> ListAsync(IncidentFilter filter, int count, CancellationToken cancellation)
    {
        var found = new List<StoredIncident>();
        while (true)
        {
            var sql = $"{SelectWithoutProfile} WHERE {filter.Sql()} ORDER BY first_start DESC, id DESC LIMIT {count}";
            var rows = await RowsAsync(sql, filter.SqlValues(), cancellation);
            found.AddRange(Readable(rows));
            if (rows.Count < count || found.Count >= count)
            {
                return [.. found.Take(count)];
            }

            // Damaged rows were skipped. Read on, so that a short page does not look like the end of the list.
            filter = filter with { After = new IncidentCursor(rows[^1].FirstStart, rows[^1].Id) };
        }
    }

    /// <summary>The incidents that are active or have changed since the given time, sorted by last change.</summary>
    /// <param name="partition">Null for all.</param>
    public async Task<List<StoredIncident>> LatestAsync(
        string? partition, DateTimeOffset since, CancellationToken cancellation)
    {
        var latest = await QueryAsync(
            $"{SelectWithProfile} WHERE (state = 'active' OR changed >= @since) {PartitionClause(partition)} "
            + $"ORDER BY state, changed DESC LIMIT {MaxRowsPerQuery}",
            new { partition, since = since.ToUnixTimeMilliseconds() },
            cancellation);
        return [.. latest.OrderBy(each => (each.Changed, each.IsActive))];
    }

    /// <summary>In the order of their last change.</summary>
    public Task<List<StoredIncident>> ChangedAsync(DateTimeOffset since, CancellationToken cancellation) => QueryAsync(
        $"{SelectWithProfile} WHERE changed >= @since ORDER BY changed LIMIT {MaxRowsPerQuery}",
        new { since = since.ToUnixTimeMilliseconds() },
        cancellation);

    /// <summary>The incidents with the latest verdicts, newest verdict first, without their profiles.</summary>
    /// <param name="partition">Null for all.</param>
    public Task<List<StoredIncident>> WithVerdictsAsync(string? partition, CancellationToken cancellation) =>
        QueryAsync(
            $"{SelectWithoutProfile} WHERE verdict_time IS NOT NULL {PartitionClause(partition)} "
                + $"ORDER BY verdict_time DESC LIMIT {MaxRowsPerQuery}",
            new { partition },
            cancellation);

    /// <returns>False if there is no such incident.</returns>
    public async Task<bool> SetVerdictAsync(string id, GivenVerdict given, CancellationToken cancellation)
    {
        const string Sql =
            "UPDATE incidents SET verdict = @verdict, verdict_time = @time, verdict_by = @By WHERE id = @id";
        var time = given.Time.ToUnixTimeMilliseconds();
        var values = new { id, verdict = WireName.Of(given.Verdict), time, given.By };
        return await database.RunAsync(connection => connection.ExecuteAsync(Sql, values), cancellation) > 0;
    }

    private static string PartitionClause(string? partition) =>
        partition is null ? "" : "AND partition_name = @partition";

    private static StoredIncident Blank() => new(
        new Incident
        {
            Id = "",
            State = IncidentState.Ended,
            Start = default,
            End = default,
            Detected = default,
            Partition = "",
            Severity = Severity.Info,
            Kind = IncidentKind.Other,
            Target = default(Prefix),
            Votes = [new Vote("", 0, 0) { Evidence = [new Fact("", "")] }],
            Summary = "",
            Profile = new() { Sources = [new("", 0)], SampleFlows = [default], Timeline = [new(0, 0, 0)] },
        },
        FirstStart: 0,
        Changed: 0);

    private async Task<List<StoredIncident>> QueryAsync(string sql, object? values, CancellationToken cancellation) =>
        [.. Readable(await RowsAsync(sql, values, cancellation))];

    private async Task<List<IncidentRow>> RowsAsync(string sql, object? values, CancellationToken cancellation) =>
        [.. await database.RunAsync(connection => connection.QueryAsync<IncidentRow>(sql, values), cancellation)];

    private IEnumerable<StoredIncident> Readable(List<IncidentRow> rows)
    {
        foreach (var row in rows)
        {
            if (row.Read() is { } stored)
            {
                yield return stored;
            }
            else if (!Interlocked.Exchange(ref _hasSeenDamagedRow, true))
            {
                log.LogWarning("The stored incident {Id} cannot be read. Unreadable incidents are skipped.", row.Id);
            }
        }
    }
}
