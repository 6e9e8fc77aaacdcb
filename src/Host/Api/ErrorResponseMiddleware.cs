using System.Text.Json;
using Anomaly.Host.Api.Warnings;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Api;

/// <summary>Gives every failed request a response of the form {"error":"…"}, and never a stack trace.</summary>
internal sealed class ErrorResponseMiddleware(ILogger<ErrorResponseMiddleware> log) : IMiddleware
{
    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var response = context.Response;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        string? cause = null;
        try
        {
            await next(context);
        }
        catch (Exception ended) when (ended is OperationCanceledException or IOException
            && context.RequestAborted.IsCancellationRequested)
        {
            cause = Fail(response, StatusCodes.Status503ServiceUnavailable, "the service is stopping");
        }
        catch (BadHttpRequestException bad)
        {
            cause = Fail(response, bad.StatusCode, CauseOf(bad));
        }
        catch (Exception failure)
        {
            log.LogError(failure, "{Method} {Path} failed", context.Request.Method, context.Request.Path);
            cause = Fail(response, StatusCodes.Status500InternalServerError, "internal error; see the service's log");
            if (response.HasStarted)
            {
                // Abort the connection, so the client cannot mistake a partial response for a complete one.
                context.Abort();
            }
        }

        if (!response.HasStarted && response.StatusCode >= StatusCodes.Status400BadRequest)
        {
            response.ContentLength = null;
            response.ContentType = "application/json; charset=utf-8";
            var error = JsonSerializer.SerializeToUtf8Bytes(new ApiError(cause ?? CauseOf(context)), ApiJson.Options);
            await response.Body.WriteAsync(ResponseWarnings.WithWarnings(error, response), CancellationToken.None);
        }
    }

    private static string Fail(HttpResponse response, int status, string cause)
    {
        if (!response.HasStarted)
        {
            response.StatusCode = status;
        }

        return cause;
    }

    private static string? CauseOf(int status) => status switch
    {
        StatusCodes.Status413PayloadTooLarge => $"the body may be at most {HttpServerSetup.MaxBodyBytes >> 10} KB",
        StatusCodes.Status415UnsupportedMediaType => "send the body with 'Content-Type: application/json'",
        _ => null,
    };

    private static string CauseOf(BadHttpRequestException bad) => bad.InnerException is JsonException json
        ? $"the body is not the JSON that this route takes: see {json.Path ?? "$"} in line {json.LineNumber + 1}"
        : CauseOf(bad.StatusCode) ?? bad.Message;

    private static string CauseOf(HttpContext context) => context.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound when context.GetEndpoint() is null =>
            "no such route; /api/v1/openapi.json lists them",
        StatusCodes.Status405MethodNotAllowed => $"this route takes only {context.Response.Headers.Allow}",
        var status => CauseOf(status) ?? ReasonPhrases.GetReasonPhrase(status).ToLowerInvariant(),
    };
}
