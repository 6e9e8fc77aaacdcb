using System.Threading.Channels;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Storage.Incidents;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Storage.Routes;

/// <summary>The API route that streams incident changes and verdicts as server-sent events.</summary>
internal static class EventStreamRoute
{
    private const string EventStream = "text/event-stream";

    /// <summary>Proxies close an idle connection, commonly after a minute.</summary>
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(15);

    private static readonly byte[] Greeting = [.. "retry: 2000\n\n"u8];
    private static readonly byte[] Heartbeat = [.. "event: heartbeat\ndata: {}\n\n"u8];

    public static void Map(IEndpointRouteBuilder api) => api.MapGet("/events", StreamAsync)
        .WithTags("Incidents")
        .WithName("StreamEvents")
        .WithSummary("Server-sent events: the active incidents, then each change and each verdict.")
        .Produces<string>(contentType: EventStream)
        .Produces<ApiError>(StatusCodes.Status503ServiceUnavailable);

    private static async Task<IResult> StreamAsync(
        HttpContext context,
        IncidentEventBroadcaster events,
        IncidentStore store,
        IHostApplicationLifetime lifetime,
        TimeProvider time)
    {
        if (events.Join(cutOff: context.Abort) is not { } reader)
        {
            return ApiJson.Error(
                StatusCodes.Status503ServiceUnavailable,
                $"{IncidentEventBroadcaster.MaxReaders} streams are open already");
        }

        using var end = CancellationTokenSource.CreateLinkedTokenSource(
            context.RequestAborted, lifetime.ApplicationStopping);
        try
        {
            var filter = new IncidentFilter { State = IncidentState.Active };
            var active = await store.ListAsync(filter, RecentIncidents.MaxWaiting, end.Token);
            context.Response.ContentType = EventStream;
            context.Response.Headers["X-Accel-Buffering"] = "no";
            await context.Response.Body.WriteAsync(Greeting, end.Token);
            foreach (var stored in active.Incidents.Reverse())
            {
                await context.Response.Body.WriteAsync(IncidentEventBroadcaster.EventOf(stored.Incident), end.Token);
            }

            await RelayAsync(reader, context.Response.Body, time, end.Token);
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            // Cancellation is the normal end of the stream.
        }
        finally
        {
            events.Leave(reader);
        }

        return Results.Empty;
    }

    private static async Task RelayAsync(Channel<byte[]> reader, Stream body, TimeProvider time, CancellationToken end)
    {
        await using var heartbeatTimer = time.CreateTimer(
            _ => reader.Writer.TryWrite(Heartbeat), null, HeartbeatInterval, HeartbeatInterval);
        await foreach (var item in reader.Reader.ReadAllAsync(end))
        {
            await body.WriteAsync(item, end);
        }
    }
}
