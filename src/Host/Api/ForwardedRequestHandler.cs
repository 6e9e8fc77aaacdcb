using Anomaly.Actors.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Api;

/// <summary>
/// Handles a request that another node has authenticated and forwarded. It runs through the same routes as a direct
/// HTTP request.
/// </summary>
internal sealed class ForwardedRequestHandler(IServiceScopeFactory scopes)
{
    private RequestDelegate? _routes;

    /// <returns>Null for a direct HTTP request.</returns>
    public static ApiRequest? OriginOf(HttpContext context) => context.Features.Get<ApiRequest>();

    /// <summary>
    /// Registered as middleware only to get a reference to the request pipeline, which it leaves unchanged.
    /// </summary>
    public RequestDelegate CapturePipeline(RequestDelegate routes) => _routes = routes;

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
