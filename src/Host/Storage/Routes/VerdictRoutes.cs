using System.Text.Json;
using Anomaly.Host.Api;
using Anomaly.Host.Settings;
using Anomaly.Host.Storage.Incidents;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Anomaly.Host.Storage.Routes;

/// <param name="Verdict">A word, or one of JSON's own true and false.</param>
internal sealed record VerdictRequest(JsonElement Verdict);

internal sealed record VerdictList(IReadOnlyList<VerdictView> Verdicts);

internal static class VerdictRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPut("/incidents/{id}/verdict", JudgeAsync)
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

    private static async Task<IResult> JudgeAsync(
        string id, VerdictRequest request, IncidentStore store, IncidentEvents events, HttpContext context)
    {
        var verdict = Parameter.Parse("verdict", request.Verdict.ToString(), Values.Choice<Verdict>)
            ?? throw Parameter.Fault("verdict", "it is missing; send true, false or expected");

        // Not to be cancelled: a verdict that reaches the table must reach the detectors too.
        var judged = await store.JudgeAsync(id, verdict, Caller.Of(context), CancellationToken.None);
        if (judged is null || VerdictView.Of(judged) is not { } view)
        {
            return IncidentRoutes.NotFound(id);
        }

        events.OnVerdict(view);
        return Results.Ok(view);
    }

    private static async Task<VerdictList> ListAsync(IncidentTable table, CancellationToken cancellation)
    {
        var judged = await table.JudgedAsync(partition: null, cancellation);
        return new VerdictList([.. judged.Select(VerdictView.Of).OfType<VerdictView>()]);
    }
}
