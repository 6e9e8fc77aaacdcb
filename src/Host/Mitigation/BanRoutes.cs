using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Mitigation.Bans;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Anomaly.Host.Mitigation;

internal static class BanRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var bans = api.MapGroup("/bans").AddEndpointFilter(AnswerFaultsAsync);
        bans.MapGet("", (BanManager banManager) => BanList.Of(banManager.Active, banManager.Policy))
            .WithSummary("Active bans, oldest first.");
        bans.MapPost("", (BanRequestHandler handler, HttpContext context, BanRequest request) =>
                handler.BanAsync(request, CallerIdentity.Of(context)))
            .WithSummary("Ban an address or a prefix by hand. Returns 409 if a guard refuses the ban.")
            .Produces<BanView>();
        bans.MapDelete(
                "",
                (BanRequestHandler handler, HttpContext context, string? prefix, string? reason, string? user) =>
                    handler.UnbanAsync(
                        new BanRequest(prefix, Duration: null, reason, user), CallerIdentity.Of(context)))
            .WithSummary("Lift the bans of a prefix. Their incidents are not banned again.")
            .Produces<BanList>();
        bans.MapGet(
                "/audit",
                (BanRequestHandler handler, string? prefix, string? cursor, string? limit, CancellationToken token) =>
                    handler.AuditAsync(prefix, cursor, limit, token))
            .WithSummary("Every ban, refusal and lift, newest first.");
    }

    private static async ValueTask<object?> AnswerFaultsAsync(
        EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (FormatException invalid)
        {
            return ApiJson.Error(StatusCodes.Status400BadRequest, invalid.Message);
        }
        catch (StoreUnavailableException unavailable)
        {
            return ApiJson.Error(StatusCodes.Status503ServiceUnavailable, unavailable.Message);
        }
    }
}
