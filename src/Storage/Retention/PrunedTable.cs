using System.Data.Common;
using Dapper;

namespace Anomaly.Storage.Retention;

/// <summary>A table whose oldest rows can be deleted. Each row has a time and a size.</summary>
/// <param name="OldIf">The SQL condition for rows that may be deleted because of their age.</param>
/// <param name="SpareIf">The SQL condition for rows that may be deleted to free space.</param>
internal sealed record PrunedTable(string Name, string Time, string OldIf = "1 = 1", string SpareIf = "1 = 1")
{
    /// <summary>Small enough that an incident does not wait long for SQLite's single writer.</summary>
    private const int RowsPerBatch = 500;

    public static IReadOnlyList<PrunedTable> All { get; } =
    [
        new("incidents", "changed", OldIf: "verdict IS NULL", SpareIf: "state <> 'active'"),
        new("bins", "start_time"),
        new("talkers", "start_time"),
    ];

    public Task<long> SizeAsync(DbConnection connection) =>
        connection.ExecuteScalarAsync<long>($"SELECT CAST(COALESCE(SUM(size), 0) AS BIGINT) FROM {Name}");

    /// <returns>The size of the deleted rows; zero if none is left to delete.</returns>
    public Task<long> DeleteSomeBeforeAsync(DbConnection connection, long time) =>
        DeleteOldestAsync(connection, $"{OldIf} AND {Time} < {time}", long.MaxValue);

    /// <inheritdoc cref="DeleteSomeBeforeAsync"/>
    public Task<long> MakeSomeRoomAsync(DbConnection connection, long wanted) =>
        DeleteOldestAsync(connection, SpareIf, wanted);

    private async Task<long> DeleteOldestAsync(DbConnection connection, string condition, long wanted)
    {
        var oldest = await connection.QueryAsync<(long, long)>(
            $"SELECT {Time}, size FROM {Name} WHERE {condition} ORDER BY {Time} LIMIT {RowsPerBatch}");
        long? last = null;
        foreach (var (time, size) in oldest.TakeWhile(_ => wanted > 0))
        {
            last = time;
            wanted -= size;
        }

        var delete = $"DELETE FROM {Name} WHERE {condition} AND {Time} <= @last RETURNING size";
        return last is null ? 0 : (await connection.QueryAsync<long>(delete, new { last })).Sum();
    }
}
