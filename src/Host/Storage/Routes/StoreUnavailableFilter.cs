using Anomaly.Core;
using Anomaly.Host.Api;
using Microsoft.AspNetCore.Http;

namespace Anomaly.Host.Storage.Routes;

/// <summary>Returns 503 with the cause when a route needs the database and it is unavailable.</summary>
internal sealed class StoreUnavailableFilter : IEndpointFilter
{
    public async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (StoreUnavailableException failure)
        {
            return ApiJson.Error(StatusCodes.Status503ServiceUnavailable, failure.Message);
        }
    }
}
