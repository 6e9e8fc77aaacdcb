using System.Data.Common;
using Anomaly.Core;
using Anomaly.Storage.Sql;
using Dapper;

namespace Anomaly.Storage.Series;

internal sealed record TalkerLists(
    IReadOnlyList<Talker> Sources, IReadOnlyList<Talker> Targets, IReadOnlyList<Talker> Ports);

internal sealed record BinTalkers(long Start, long End, TalkerLists Lists);

/// <summary>The top talkers of each partition's closed bins.</summary>
internal sealed class TalkerTable(Database database)
{
    /// <summary>The bytes counted for the other columns and the index entries.</summary>
    private const int Overhead = 150;

    public static Task SaveAsync(DbConnection connection, BinReport bin)
    {
        const string Sql = """
            INSERT INTO talkers (partition_name, start_time, end_time, size, format, document)
            VALUES (@Partition, @Start, @End, @size, @Format, @document)
            ON CONFLICT (partition_name, start_time) DO UPDATE SET
              end_time = excluded.end_time, size = excluded.size, format = excluded.format, document = excluded.document
            """;
        var document = StoredJson.Write(
            new TalkerLists(Rounded(bin.TopSources), Rounded(bin.TopTargets), Rounded(bin.TopPorts)));
        var size = Overhead + document.Length;
        return connection.ExecuteAsync(
            Sql, new { bin.Partition, bin.Start, bin.End, size, StoredJson.Format, document });
    }

    /// <summary>The latest bins that begin in the period, newest first.</summary>
    public async Task<List<BinTalkers>> ReadAsync(
        string partition, long since, long until, int count, CancellationToken cancellation)
    {
        const string Sql = """
            SELECT start_time, end_time, format, document FROM talkers
            WHERE partition_name = @partition AND start_time >= @since AND start_time < @until
            ORDER BY start_time DESC LIMIT @count
            """;
        var values = new { partition, since, until, count };
        var rows = await database.RunAsync(
            connection => connection.QueryAsync<(long, long, long, string)>(Sql, values), cancellation);
        var bins = new List<BinTalkers>();
        foreach (var (start, end, format, document) in rows)
        {
            if (StoredJson.Read<TalkerLists>(format, document) is { } lists)
            {
                bins.Add(new BinTalkers(start, end, lists));
            }
        }

        return bins;
    }

    /// <summary>Rounds the rates, because 17 digits for each would take a third of the table.</summary>
    private static List<Talker> Rounded(IReadOnlyList<Talker> talkers) =>
        [.. talkers.Select(talker => talker with { Rates = Rounded(talker.Rates) })];

    private static Rates Rounded(Rates rates) =>
        new(Math.Round(rates.Bits), Math.Round(rates.Packets, 2), Math.Round(rates.Flows, 3));
}
