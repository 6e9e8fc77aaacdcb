using System.Text.Json;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Storage.Incidents;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Anomaly.Host.Storage.Routes;

/// <param name="Verdict">The string "true", "false" or "expected", or a JSON boolean.</param>
internal sealed record VerdictRequest(JsonElement Verdict);

internal sealed record VerdictList(IReadOnlyList<VerdictView> Verdicts);

/// <summary>The API routes for the operator's verdicts on incidents: true, false or expected.</summary>
internal static class VerdictRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPut("/incidents/{id}/verdict", SetVerdictAsync)
            .WithTags("Incidents")
            .WithName("JudgeIncident")
            .WithSummary("Say that an incident was \"true\", \"false\" or \"expected\".")
            .Produces<VerdictView>()
            .Produces<ApiError>(StatusCodes.Status400BadRequest)
            .Produces<ApiError>(StatusCodes.Status404NotFound)
            .Produces<ApiError>(StatusCodes.Status503ServiceUnavailable);
        api.MapGet("/verdicts", ListAsync)
            .WithTags("Incidents")
            .WithName("ListVerdicts")
            .WithSummary("The latest verdicts, newest first.")
            .Produces<ApiError>(StatusCodes.Status503ServiceUnavailable);
    }

    private static async Task<IResult> SetVerdictAsync(
        string id, VerdictRequest request, IncidentStore store, IncidentEventBroadcaster events, HttpContext context)
    {
        var verdict = QueryParameterParser.Parse("verdict", request.Verdict.ToString(), ValueParser.Choice<Verdict>)
            ?? throw QueryParameterParser.Fault("verdict", "it is missing; send true, false or expected");

        // Not cancellable: a verdict that is stored must also reach the detectors.
        var updated = await store.SetVerdictAsync(id, verdict, CallerIdentity.Of(context), CancellationToken.None);
        if (updated is null || VerdictView.Of(updated) is not { } view)
        {
            return IncidentRoutes.NotFound(id);
        }

        events.OnVerdict(view);
        return Results.Ok(view);
    }

    private static async Task<VerdictList> ListAsync(IncidentTable table, CancellationToken cancellation)
    {
        var updated = await table.WithVerdictsAsync(partition: null, cancellation);
        return new VerdictList([.. updated.Select(VerdictView.Of).OfType<VerdictView>()]);
    }
}
