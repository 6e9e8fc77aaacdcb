using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Anomaly.Host.Api.Warnings;

/// <summary>Puts warnings in a response's header, and under the key "warnings" if its body is a JSON object.</summary>
internal static class ResponseWarnings
{
    public const string Header = "Anomaly-Warning";

    private const string Key = "warnings";

    /// <summary>The encoder of the other responses, which leaves quotes and letters readable.</summary>
    private static readonly JsonSerializerOptions WriteOptions =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static async Task AddAsync(HttpContext context, string[] warnings, RequestDelegate respond)
    {
        var response = context.Response;
        response.Headers[Header] = warnings;
        var client = response.Body;
        using var json = new MemoryStream();
        response.Body = new JsonResponseBuffer(response, client, json);
        try
        {
            await respond(context);
        }
        finally
        {
            response.Body = client;
        }

        if (json.Length > 0)
        {
            var body = WithWarnings(json.ToArray(), response);
            response.ContentLength = body.Length;
            await client.WriteAsync(body, context.RequestAborted);
        }
    }

    /// <summary>Adds the warnings of the response's header to a JSON object. Other JSON stays as it is.</summary>
    public static byte[] WithWarnings(byte[] json, HttpResponse response)
    {
        var warnings = response.Headers[Header];
        if (warnings.Count == 0 || JsonNode.Parse(json) is not JsonObject answer)
        {
            return json;
        }

        var list = (answer[Key] ??= new JsonArray()).AsArray();
        foreach (var warning in warnings)
        {
            list.Add(warning);
        }

        return JsonSerializer.SerializeToUtf8Bytes(answer, WriteOptions);
    }
}
