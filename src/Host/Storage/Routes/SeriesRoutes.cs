using System.ComponentModel;
using Anomaly.Actors;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Storage.Series;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Anomaly.Host.Storage.Routes;

internal sealed record PartitionList(IReadOnlyList<PartitionState> Partitions);

internal sealed record SeriesView(string Partition, long StepSeconds, IReadOnlyList<SeriesPoint> Points);

/// <summary>The API routes for the partitions, their traffic series and their top talkers.</summary>
internal static class SeriesRoutes
{
    private const int MaxBinsOfTalkers = 1440;

    public static void Map(IEndpointRouteBuilder api)
    {
        var traffic = api.MapGroup("").WithTags("Traffic");
        traffic.MapGet("/partitions", PartitionsAsync)
            .WithName("ListPartitions")
            .WithSummary("The partitions that have a series, each with its latest bin.")
            .Produces<ApiError>(StatusCodes.Status503ServiceUnavailable);
        traffic.MapGet("/series", SeriesAsync)
            .WithName("GetSeries")
            .WithSummary("Bits, packets and flows per second with their baselines; by default of the last 6 hours.")
            .ProducesErrors();
        traffic.MapGet("/talkers", TalkersAsync)
            .WithName("GetTalkers")
            .WithSummary("The top sources, targets and ports; by default of the latest bin.")
            .ProducesErrors();
    }

    private static void ProducesErrors(this RouteHandlerBuilder route) => route
        .Produces<ApiError>(StatusCodes.Status400BadRequest)
        .Produces<ApiError>(StatusCodes.Status404NotFound)
        .Produces<ApiError>(StatusCodes.Status503ServiceUnavailable);

    private static async Task<PartitionList> PartitionsAsync(SeriesTable series, CancellationToken cancellation) =>
        new(await series.PartitionsAsync(cancellation));

    private static async Task<SeriesView> SeriesAsync(
        [AsParameters] PeriodQuery query,
        [Description("The maximum number of points, from 2 to 5000. Default: 500.")] string? points,
        SeriesTable series,
        LiveSettings settings,
        TimeProvider time,
        CancellationToken cancellation)
    {
        var (asked, until) = query.Period(time.GetUtcNow());
        var since = Math.Max(0, asked ?? until - (6 * TimeSpan.MillisecondsPerHour));
        var most = QueryParameterParser.Count("points", points, 2, 5000) ?? 500;

        // Steps start at multiples of their length, so a reloaded chart looks the same. This can need one extra point.
        var bin = settings.AtStart.Get(SharedDetectionSettings.Bin).Milliseconds;
        var step = bin * Math.Max(1, (long)Math.Ceiling((until - since) / (most - 1.0) / bin));
        var partition = await KnownPartitionAsync(query, series, cancellation);
        var found = await series.PointsAsync(partition, since / step * step, until, step, cancellation);
        return new SeriesView(partition, step / TimeSpan.MillisecondsPerSecond, found);
    }

    private static async Task<TopTalkers> TalkersAsync(
        [AsParameters] PeriodQuery query,
        [Description("The measure to rank by: bits, packets or flows. Default: bits.")] string? by,
        [Description("The length of each list, from 1 to 100. Default: 10.")] string? limit,
        SeriesTable series,
        TalkerTable talkers,
        TimeProvider time,
        CancellationToken cancellation)
    {
        var (since, until) = query.Period(time.GetUtcNow());
        var measure = QueryParameterParser.Parse("by", by, ValueParser.Choice<TalkerMeasure>) ?? TalkerMeasure.Bits;
        var count = QueryParameterParser.Count("limit", limit, 1, 100) ?? 10;
        var partition = await KnownPartitionAsync(query, series, cancellation);
        var bins = await talkers.ReadAsync(
            partition, since ?? 0, until, since is null ? 1 : MaxBinsOfTalkers, cancellation);
        return TopTalkers.Of(partition, bins, measure, count);
    }

    /// <summary>
    /// The default partition is valid even before its first bin, so that a new service shows empty charts.
    /// </summary>
    private static async Task<string> KnownPartitionAsync(
        PeriodQuery query, SeriesTable series, CancellationToken cancellation)
    {
        var name = query.PartitionName();
        return name == Pipeline.WholeInput || await series.HasAsync(name, cancellation)
            ? name
            : throw new BadHttpRequestException(
                $"partition: there is no '{name}'; /api/v1/partitions lists them", StatusCodes.Status404NotFound);
    }
}
