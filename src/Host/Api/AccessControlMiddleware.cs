using System.Net;
using System.Security.Claims;
using Anomaly.Host.Api.Connections;
using Anomaly.Host.Service;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace Anomaly.Host.Api;

/// <summary>Checks the bearer token of each request. Only routes marked with AllowAnonymous are open to all.</summary>
internal sealed class AccessControlMiddleware(LiveSettings settings) : IMiddleware
{
    // A reload does not change the listen address, so one that removes all tokens must not open the service.
    private readonly bool _isOnLoopback = IPAddress.IsLoopback(settings.AtStart.Get(ApiSettings.Http).Address);

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var isOpen = context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null
            || ForwardedRequestHandler.OriginOf(context) is not null;
        if (isOpen)
        {
            return next(context);
        }

        return RefusalOf(context) is { } refusal ? refusal.ExecuteAsync(context) : RunAuthorizedAsync(context, next);
    }

    private static async Task RunAuthorizedAsync(HttpContext context, RequestDelegate next)
    {
        var connection = context.Features.Get<OpenConnection>();
        connection?.BeginAuthorizedRequest();
        try
        {
            await next(context);
        }
        finally
        {
            connection?.EndAuthorizedRequest();
        }
    }

    private IResult? RefusalOf(HttpContext context)
    {
        var current = settings.Current;
        var (full, readOnly) = (ApiSettings.FullTokensOf(current), ApiSettings.ReadTokensOf(current));
        if (_isOnLoopback && full.Count + readOnly.Count == 0)
        {
            return CrossSiteRequestCheck.RejectionReasonOf(context.Request) is { } reason
                ? ApiJson.Error(StatusCodes.Status403Forbidden, reason)
                : null;
        }

        var offered = BearerOf(context.Request);
        var actor = full.FirstOrDefault(token => token.Matches(offered));
        if ((actor ?? readOnly.FirstOrDefault(token => token.Matches(offered))) is not { } holder)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            return ApiJson.Error(
                StatusCodes.Status401Unauthorized,
                offered.Length == 0 ? "send a token as 'Authorization: Bearer TOKEN'" : "the token is not known");
        }

        context.User = new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.Name, holder.Name)], "Bearer"));
        var onlyReads = HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method);
        return onlyReads || actor is not null
            ? null
            : ApiJson.Error(StatusCodes.Status403Forbidden, "the token may only read; this needs a full one");
    }

    private static string BearerOf(HttpRequest request) =>
        request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var rest]
        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
            ? rest
            : "";
}
