using System.ComponentModel;
using Anomaly.Actors;
using Anomaly.Actors.Detection;
using Anomaly.Actors.Live;
using Anomaly.Host.Api;
using Anomaly.Host.Storage.Routes;
using Anomaly.Storage.Series;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Anomaly.Host.Detecting;

/// <summary>The API route that shows the current state of each detection method in a partition.</summary>
internal static class MethodRoutes
{
    public static void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/methods", InspectAsync)
            .AddEndpointFilter<StoreUnavailableFilter>()
            .WithName("InspectMethods")
            .WithSummary("What each method sees in a partition, or what it waits for.")
            .Produces<Inspection>()
            .Produces<ApiError>(StatusCodes.Status404NotFound)
            .Produces<ApiError>(StatusCodes.Status503ServiceUnavailable);

    private static async Task<IResult> InspectAsync(
        [Description("A name from /partitions. Default: all.")] string? partition,
        SeriesTable series,
        PartitionStoreAdapter partitionHost,
        LiveDetection detection,
        CancellationToken cancellation)
    {
        var name = QueryParameterParser.Text("partition", partition) ?? Pipeline.WholeInput;
        if (!partitionHost.WarmUpBinsLeft.ContainsKey(name) && !await series.HasAsync(name, cancellation))
        {
            return ApiJson.Error(StatusCodes.Status404NotFound, $"no bin of the partition '{name}' has closed yet");
        }

        return await detection.InspectAsync(name) is { } inspection
            ? Results.Ok(inspection)
            : ApiJson.Error(StatusCodes.Status503ServiceUnavailable, "the partition's node does not answer; try again");
    }
}
