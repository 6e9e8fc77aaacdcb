using Anomaly.Core;
using Anomaly.Storage.Sql;
using Dapper;

namespace Anomaly.Storage.Series;

/// <summary>The volumes of each partition's closed bins.</summary>
internal sealed class SeriesTable(Database database)
{
    /// <summary>The bytes counted for a row and its index entries.</summary>
    private const int RowSize = 224;

    /// <summary>
    /// A bin that is written again, as after a restart, replaces the stored one. An incomplete bin never replaces a
    /// complete one.
    /// </summary>
    private const string Upsert = """
        INSERT INTO bins (
          partition_name, start_time, end_time, bits, packets, flows,
          usual_bits, usual_packets, usual_flows, margin_bits, margin_packets, margin_flows, complete, size)
        VALUES (
          @Partition, @Start, @End, @bits, @packets, @flows,
          @usualBits, @usualPackets, @usualFlows, @marginBits, @marginPackets, @marginFlows, @complete, @size)
        ON CONFLICT (partition_name, start_time) DO UPDATE SET
          end_time = excluded.end_time, bits = excluded.bits, packets = excluded.packets, flows = excluded.flows,
          usual_bits = excluded.usual_bits, usual_packets = excluded.usual_packets, usual_flows = excluded.usual_flows,
          margin_bits = excluded.margin_bits, margin_packets = excluded.margin_packets,
          margin_flows = excluded.margin_flows, complete = excluded.complete
        WHERE excluded.complete >= bins.complete
        """;

    private const string NotePartition = """
        INSERT INTO partitions (name, latest_start) VALUES (@name, @start)
        ON CONFLICT (name) DO UPDATE SET latest_start = excluded.latest_start
        WHERE excluded.latest_start > partitions.latest_start
        """;

    private const string Measures = """
        AVG(bits) AS bits, AVG(packets) AS packets, AVG(flows) AS flows,
        MAX(bits) AS peak_bits, MAX(packets) AS peak_packets, MAX(flows) AS peak_flows,
        AVG(usual_bits) AS usual_bits, AVG(usual_packets) AS usual_packets, AVG(usual_flows) AS usual_flows,
        AVG(margin_bits) AS margin_bits, AVG(margin_packets) AS margin_packets, AVG(margin_flows) AS margin_flows,
        MIN(complete) AS complete
        """;

    public Task SaveAsync(BinReport[] bins, CancellationToken cancellation) => database.WriteAsync(
        async connection =>
        {
            foreach (var bin in bins)
            {
                if (await connection.ExecuteAsync(Upsert, ValuesOf(bin)) > 0)
                {
                    await TalkerTable.SaveAsync(connection, bin);
                }
            }

            var latest = bins.GroupBy(bin => bin.Partition, (name, own) => new { name, start = own.Max(StartOf) });
            await connection.ExecuteAsync(NotePartition, latest);
        },
        cancellation);

    /// <summary>One point for each step that has a bin. Steps begin at multiples of their length.</summary>
    public async Task<List<SeriesPoint>> PointsAsync(
        string partition, long since, long until, long step, CancellationToken cancellation)
    {
        const string Sql = $"""
            SELECT start_time / @step * @step AS start, {Measures} FROM bins
            WHERE partition_name = @partition AND start_time >= @since AND start_time < @until
            GROUP BY 1 ORDER BY 1
            """;
        var rows = await database.RunAsync(
            connection => connection.QueryAsync<PointRow>(Sql, new { partition, since, until, step }), cancellation);
        return [.. rows.Select(row => row.ToPoint())];
    }

    public async Task<List<PartitionState>> PartitionsAsync(CancellationToken cancellation)
    {
        const string Sql = $"""
            SELECT name, latest_start AS start, {Measures}
            FROM partitions CROSS JOIN bins WHERE partition_name = name AND start_time = latest_start
            GROUP BY name, latest_start
            """;
        var rows = await database.RunAsync(connection => connection.QueryAsync<PointRow>(Sql), cancellation);
        var partitions = rows.Select(row => new PartitionState(row.Name, row.ToPoint()));
        return [.. partitions.OrderBy(each => each.Name, StringComparer.Ordinal)];
    }

    public Task<bool> HasAsync(string partition, CancellationToken cancellation) => database.RunAsync(
        connection => connection.ExecuteScalarAsync<bool>(
            "SELECT EXISTS (SELECT 1 FROM partitions WHERE name = @partition)", new { partition }),
        cancellation);

    private static long StartOf(BinReport bin) => bin.Start;

    private static object ValuesOf(BinReport bin) => new
    {
        bin.Partition,
        bin.Start,
        bin.End,
        bits = Finite(bin.Total.Bits) ?? 0,
        packets = Finite(bin.Total.Packets) ?? 0,
        flows = Finite(bin.Total.Flows) ?? 0,
        usualBits = Finite(bin.Usual?.Bits),
        usualPackets = Finite(bin.Usual?.Packets),
        usualFlows = Finite(bin.Usual?.Flows),
        marginBits = Finite(bin.Margin?.Bits),
        marginPackets = Finite(bin.Margin?.Packets),
        marginFlows = Finite(bin.Margin?.Flows),
        complete = bin.IsComplete ? 1 : 0,
        size = RowSize,
    };

    /// <summary>SQLite rejects NaN, and one such bin would block all later bins.</summary>
    private static double? Finite(double? rate) => rate is { } known && double.IsFinite(known) ? known : null;
}
