using Anomaly.Host.Api.Warnings;
using Microsoft.AspNetCore.Http;

namespace Anomaly.Host.Api;

/// <summary>Warns of query parameters that the route ignores. The status stays, because scripts rely on it.</summary>
internal sealed class UnknownParameterMiddleware : IMiddleware
{
    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        // The node that forwarded a request adds the warnings itself.
        var warnings = ForwardedRequestHandler.OriginOf(context) is null ? UnknownParameters.WarningsOf(context) : [];
        return warnings.Length == 0 ? next(context) : ResponseWarnings.AddAsync(context, warnings, next);
    }
}
