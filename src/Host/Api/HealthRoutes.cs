using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Api;

/// <summary>
/// The liveness and readiness probes. A database outage affects neither, because detection continues without it.
/// </summary>
internal static class HealthRoutes
{
    public static void Map(IEndpointRouteBuilder root)
    {
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        root.MapMethods("/healthz", methods, () => "ok\n")
            .AllowAnonymous()
            .WithSummary("Whether the process answers.");
        root.MapMethods("/readyz", methods, Readiness)
            .AllowAnonymous()
            .WithSummary("Whether the service has started, is in its cluster, and is not stopping.")
            .Produces<string>(contentType: "text/plain");
    }

    public static IResult Readiness(IHostApplicationLifetime lifetime, ServiceStatus status)
    {
        if (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return ApiJson.Error(StatusCodes.Status503ServiceUnavailable, "the service is stopping");
        }

        var hasStarted = lifetime.ApplicationStarted.IsCancellationRequested;
        var reason = hasStarted ? status.NotReady : "the service is starting";
        return reason is null
            ? Results.Text("ok\n")
            : ApiJson.Error(StatusCodes.Status503ServiceUnavailable, reason);
    }
}
