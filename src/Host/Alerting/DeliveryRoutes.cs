using System.Globalization;
using Anomaly.Alerting;
using Anomaly.Alerting.Deliveries;
using Anomaly.Alerting.Persistence;
using Anomaly.Alerting.Workers;
using Anomaly.Core;
using Anomaly.Host.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Anomaly.Host.Alerting;

internal sealed record DeliveryView(
    string Alert,
    AlertEvent Event,
    string? Incident,
    string Headline,
    string Channel,
    DeliveryState State,
    int Attempts,
    DateTime Created,
    DateTime? NextAttempt,
    DateTime? Finished,
    string? Error);

/// <param name="Complete">False while the database is unavailable; only unsaved deliveries are listed then.</param>
internal sealed record DeliveryPage(IReadOnlyList<DeliveryView> Deliveries, string? Next, bool Complete);

/// <summary>The API route that lists alert deliveries, both stored and not yet saved.</summary>
internal static class DeliveryRoutes
{
    private const int DefaultPageSize = 100;
    private const int MaxPageSize = 1000;

    public static void Map(IEndpointRouteBuilder api) => api.MapGet("/deliveries", ListAsync)
        .Produces<DeliveryPage>()
        .WithSummary("The delivery of each alert to each channel, newest first.");

    private static async Task<IResult> ListAsync(
        IAlertStore store,
        AlertWriteBuffer writeBuffer,
        string? state,
        string? incident,
        string? limit,
        string? cursor,
        CancellationToken cancellation)
    {
        try
        {
            var filter = new DeliveryFilter(
                state is null ? null : ValueParser.Choice<DeliveryState>(state),
                incident is null ? null : AlertText.OneLine(incident, MaxPageSize),
                cursor is null ? long.MaxValue : (long)ValueParser.WholeNumber(cursor, 0, long.MaxValue));
            var size = limit is null ? DefaultPageSize : (int)ValueParser.WholeNumber(limit, 1, MaxPageSize);
            return Results.Ok(await PageAsync(store, writeBuffer, filter, size, cancellation));
        }
        catch (FormatException invalid)
        {
            return ApiJson.Error(StatusCodes.Status400BadRequest, invalid.Message);
        }
    }

    private static async Task<DeliveryPage> PageAsync(
        IAlertStore store,
        AlertWriteBuffer writeBuffer,
        DeliveryFilter filter,
        int size,
        CancellationToken cancellation)
    {
        var unsaved = writeBuffer.Unsaved().OfType<Delivery>().ToList();
        List<Delivery>? stored = null;
        try
        {
            // An unsaved change can make a stored delivery fail the filter, so read one extra for each.
            stored = await store.FindAsync(filter, size + 1 + unsaved.Count, cancellation);
        }
        catch (StoreUnavailableException)
        {
            // The page is returned with Complete = false.
        }

        var found = unsaved.Concat(stored ?? [])
            .DistinctBy(delivery => delivery.Place)
            .Where(filter.Matches)
            .OrderByDescending(delivery => delivery.Place)
            .ToList();
        var next = found.Count > size ? found[size - 1].Place.ToString(CultureInfo.InvariantCulture) : null;
        return new DeliveryPage([.. found.Take(size).Select(ViewOf)], next, Complete: stored is not null);
    }

    private static DeliveryView ViewOf(Delivery delivery) => new(
        delivery.Alert.Id,
        delivery.Alert.Event,
        delivery.Alert.Field("id"),
        AlertText.HeadlineOf(delivery.Alert),
        delivery.Channel,
        delivery.State,
        delivery.Attempts,
        delivery.Alert.Time.UtcDateTime,
        delivery.NextAttempt?.UtcDateTime,
        delivery.Finished?.UtcDateTime,
        delivery.Error);
}
