using Anomaly.Alerting;
using Anomaly.Alerting.Silences;
using Anomaly.Alerting.Workers;
using Anomaly.Host.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Alerting;

internal sealed record SilenceList(IReadOnlyList<Silence> Silences);

/// <summary>
/// The API routes that list, add and end silences. A change returns 202 if it is in effect but not yet saved in the
/// database.
/// </summary>
internal static class SilenceRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/silences", (SilenceManager manager) => new SilenceList(manager.Current))
            .WithSummary("Active and scheduled silences.");
        api.MapPost("/silences", AddAsync)
            .Produces<Silence>(StatusCodes.Status201Created)
            .WithSummary("Silences alerts for a period.");
        api.MapDelete("/silences/{id}", EndAsync)
            .Produces<Silence>()
            .WithSummary("Ends a silence now.");
    }

    private static async Task<IResult> AddAsync(
        SilenceRequest request,
        HttpContext context,
        SilenceManager manager,
        AlertPersistenceService persistence,
        TimeProvider clock,
        ILogger<SilenceManager> log)
    {
        Silence silence;
        try
        {
            silence = request.ToSilence(CallerIdentity.Of(context), clock.GetUtcNow());
        }
        catch (FormatException invalid)
        {
            return ApiJson.Error(StatusCodes.Status400BadRequest, invalid.Message);
        }

        if (!manager.TryAdd(silence))
        {
            return ApiJson.Error(
                StatusCodes.Status409Conflict, $"there are {SilenceManager.Capacity} silences; end one");
        }

        log.LogInformation(
            "Silence {Id} by {Author} until {End}: {Comment}",
            silence.Id, silence.Author, AlertText.TimeOf(silence.End), silence.Comment);
        return await AnswerAsync(silence, StatusCodes.Status201Created, persistence);
    }

    private static async Task<IResult> EndAsync(
        string id,
        HttpContext context,
        SilenceManager manager,
        AlertPersistenceService persistence,
        ILogger<SilenceManager> log)
    {
        if (manager.End(id) is not { } silence)
        {
            return ApiJson.Error(StatusCodes.Status404NotFound, $"there is no active or scheduled silence '{id}'");
        }

        log.LogInformation("Silence {Id} ended by {Author}", silence.Id, CallerIdentity.Of(context));
        return await AnswerAsync(silence, StatusCodes.Status200OK, persistence);
    }

    private static async Task<IResult> AnswerAsync(Silence silence, int status, AlertPersistenceService persistence) =>
        Results.Json(silence, statusCode: await persistence.TrySaveAsync() ? status : StatusCodes.Status202Accepted);
}
