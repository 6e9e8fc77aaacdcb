using Anomaly.Host.Api;
using Anomaly.Host.Output;
using Anomaly.Storage.Incidents;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Anomaly.Host.Storage.Routes;

internal static class IncidentRoutes
{
    private const string Json = "application/json; charset=utf-8";

    public static void Map(IEndpointRouteBuilder api)
    {
        var incidents = api.MapGroup("/incidents").WithTags("Incidents");
        incidents.MapGet("", ListAsync)
            .WithName("ListIncidents")
            .WithSummary("The incidents, newest first.")
            .Produces<IncidentList>()
            .Produces<ApiError>(StatusCodes.Status400BadRequest);
        incidents.MapGet("/{id}", FindAsync)
            .WithName("GetIncident")
            .WithSummary("One incident with its evidence and its verdict.")
            .Produces<IncidentDetail>()
            .Produces<ApiError>(StatusCodes.Status404NotFound)
            .Produces<ApiError>(StatusCodes.Status503ServiceUnavailable);
        incidents.MapGet("/{id}/flows.csv", FlowsAsync)
            .WithName("GetIncidentFlows")
            .WithSummary("A sample of the incident's flows, as the flow CSV.")
            .Produces<string>(contentType: "text/csv")
            .Produces<ApiError>(StatusCodes.Status404NotFound)
            .Produces<ApiError>(StatusCodes.Status503ServiceUnavailable);
    }

    public static IResult NotFound(string id) =>
        ApiJson.Error(StatusCodes.Status404NotFound, $"there is no incident '{id}'");

    private static async Task<IResult> ListAsync(
        [AsParameters] IncidentQuery query, IncidentStore store, TimeProvider time, CancellationToken cancellation)
    {
        var page = await store.ListAsync(query.Filter(time.GetUtcNow()), query.Count(), cancellation);
        return Results.Bytes(IncidentResponses.Page(page), Json);
    }

    private static async Task<IResult> FindAsync(string id, IncidentStore store, CancellationToken cancellation) =>
        await store.FindAsync(id, cancellation) is { } stored
            ? Results.Bytes(IncidentResponses.Detail(stored), Json)
            : NotFound(id);

    private static async Task<IResult> FlowsAsync(string id, IncidentStore store, CancellationToken cancellation) =>
        await store.FindAsync(id, cancellation) is { Incident: var incident }
            ? Results.Bytes(IncidentResponses.SampleFlows(incident.Profile, OutputFormat.Csv), "text/csv", $"{id}.csv")
            : NotFound(id);
}
