using Anomaly.Actors.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Api;

/// <summary>Answers a request that another node has let in, through the same routes as one from a socket.</summary>
internal sealed class InnerRequests(IServiceScopeFactory scopes)
{
    private RequestDelegate? _routes;

    /// <returns>Null for a request from a socket.</returns>
    public static ApiRequest? OriginOf(HttpContext context) => context.Features.Get<ApiRequest>();

    /// <summary>As a middleware, it learns the way to the routes and adds nothing to it.</summary>
    public RequestDelegate Remember(RequestDelegate routes) => _routes = routes;

    /// <returns>Null while the web server has not started.</returns>
    public async Task<ApiAnswer?> AnswerAsync(ApiRequest request)
    {
        if (_routes is null)
        {
            return null;
        }

        await using var scope = scopes.CreateAsyncScope();
        using var body = new MemoryStream();
        var context = new DefaultHttpContext
        {
            RequestServices = scope.ServiceProvider,
            Request =
            {
                Method = request.Method,
                Path = new PathString(request.Path),
                QueryString = new QueryString(request.Query),
                ContentType = request.ContentType,
                Body = new MemoryStream(request.Body),
            },
            Response = { Body = body },
        };
        context.Features.Set(request);
        context.Features.Set<IHttpRequestBodyDetectionFeature>(new BodyPresence(request.Body.Length > 0));
        await _routes(context);
        await context.Response.CompleteAsync();
        return new ApiAnswer(context.Response.StatusCode, context.Response.ContentType, body.ToArray());
    }

    private sealed record BodyPresence(bool CanHaveBody) : IHttpRequestBodyDetectionFeature;
}
