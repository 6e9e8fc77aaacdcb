using System.Data.Common;
using System.Text.Json;
using System.Text.Json.Serialization;
using Anomaly.Alerting;
using Anomaly.Alerting.Deliveries;
using Anomaly.Alerting.Notifications;
using Anomaly.Alerting.Silences;
using Anomaly.Alerting.Workers;
using Anomaly.Core;
using Anomaly.Storage.Sql;
using Dapper;

namespace Anomaly.Storage.Alerts;

/// <summary>The SQL for alerting. Each row is a JSON document plus the columns that queries use.</summary>
internal sealed class AlertTables(Database database, IRetentionLimits retention) : IAlertStore
{
    private const int MaxDeliveries = 100_000;

    private static readonly JsonSerializerOptions RowFormat = new(JsonSerializerDefaults.Web)
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public Task SaveAsync(IReadOnlyList<IAlertingTableRow> rows, CancellationToken cancellation) => database.WriteAsync(
        async connection =>
        {
            foreach (var row in rows)
            {
                await (row switch
                {
                    NotificationState notification => SaveAsync(connection, notification),
                    Delivery delivery => SaveAsync(connection, delivery),
                    _ => SaveAsync(connection, (Silence)row),
                });
            }
        },
        cancellation);

    public Task<List<NotificationState>> NotificationsAsync(DateTimeOffset since, CancellationToken cancellation) =>
        ReadAsync<NotificationState>(
            """
            SELECT notice FROM alert_notices WHERE phase = 'open' OR changed >= @since
            ORDER BY phase DESC, changed DESC LIMIT @most
            """,
            new { since = since.ToUnixTimeMilliseconds(), most = NotificationCache.Capacity },
            cancellation);

    public Task<List<Silence>> SilencesAsync(DateTimeOffset since, CancellationToken cancellation) =>
        ReadAsync<Silence>(
            "SELECT silence FROM alert_silences WHERE ends >= @since",
            new { since = since.ToUnixTimeMilliseconds() },
            cancellation);

    public Task<List<Delivery>> PendingAsync(CancellationToken cancellation) => ReadAsync<Delivery>(
        "SELECT delivery FROM alert_deliveries WHERE state = 'pending' ORDER BY place", new { }, cancellation);

    public Task<long> LastPlaceAsync(CancellationToken cancellation) => database.RunAsync(
        connection => connection.ExecuteScalarAsync<long>("SELECT COALESCE(MAX(place), 0) FROM alert_deliveries"),
        cancellation);

    public Task<List<Delivery>> FindAsync(DeliveryFilter filter, int most, CancellationToken cancellation)
    {
        var state = filter.State is { } wanted ? WireName.Of(wanted) : null;
        var byState = state is null ? "" : "AND state = @state";
        var byIncident = filter.Incident is null ? "" : "AND incident = @Incident";
        return ReadAsync<Delivery>(
            $"""
            SELECT delivery FROM alert_deliveries WHERE place < @Before {byState} {byIncident}
            ORDER BY place DESC LIMIT @most
            """,
            new { filter.Before, filter.Incident, state, most },
            cancellation);
    }

    public Task PruneAsync(DateTimeOffset now, CancellationToken cancellation) => database.WriteAsync(
        connection => connection.ExecuteAsync(
            """
            DELETE FROM alert_deliveries WHERE state <> 'pending'
              AND (created < @before OR place <= (SELECT MAX(place) FROM alert_deliveries) - @MaxDeliveries);
            DELETE FROM alert_silences WHERE ends < @before
            """,
            new { before = (now - retention.MaxAge).ToUnixTimeMilliseconds(), MaxDeliveries }),
        cancellation);

    public Task PruneNotificationsAsync(DateTimeOffset before, CancellationToken cancellation) => database.WriteAsync(
        connection => connection.ExecuteAsync(
            "DELETE FROM alert_notices WHERE phase <> 'open' AND changed < @before",
            new { before = before.ToUnixTimeMilliseconds() }),
        cancellation);

    private static Task<int> SaveAsync(DbConnection connection, NotificationState notification) =>
        connection.ExecuteAsync(
            """
            INSERT INTO alert_notices (incident, phase, changed, notice) VALUES (@Incident, @phase, @changed, @json)
            ON CONFLICT (incident) DO UPDATE SET phase = @phase, changed = @changed, notice = @json
            """,
            new
            {
                notification.Incident,
                phase = WireName.Of(notification.Phase),
                changed = notification.Changed.ToUnixTimeMilliseconds(),
                json = JsonOf(notification),
            });

    private static Task<int> SaveAsync(DbConnection connection, Delivery delivery) => connection.ExecuteAsync(
        """
        INSERT INTO alert_deliveries (alert, channel, place, incident, state, created, delivery)
        VALUES (@Id, @Channel, @Place, @incident, @state, @created, @json)
        ON CONFLICT (alert, channel) DO UPDATE SET place = @Place, state = @state, created = @created, delivery = @json
        """,
        new
        {
            delivery.Alert.Id,
            delivery.Channel,
            delivery.Place,
            incident = delivery.Alert.Field("id"),
            state = WireName.Of(delivery.State),
            created = delivery.Alert.Time.ToUnixTimeMilliseconds(),
            json = JsonOf(delivery),
        });

    /// <summary>A silence can only be shortened, so the version with the earlier end is the newer one.</summary>
    private static Task<int> SaveAsync(DbConnection connection, Silence silence) => connection.ExecuteAsync(
        """
        INSERT INTO alert_silences (id, ends, silence) VALUES (@Id, @ends, @json)
        ON CONFLICT (id) DO UPDATE SET ends = @ends, silence = @json WHERE @ends < alert_silences.ends
        """,
        new { silence.Id, ends = silence.End.ToUnixTimeMilliseconds(), json = JsonOf(silence) });

    private static string JsonOf<T>(T row) => JsonSerializer.Serialize(row, RowFormat);

    private async Task<List<T>> ReadAsync<T>(string query, object values, CancellationToken cancellation)
    {
        var rows = await database.RunAsync(connection => connection.QueryAsync<string>(query, values), cancellation);
        return [.. rows.Select(json => JsonSerializer.Deserialize<T>(json, RowFormat)!)];
    }
}
