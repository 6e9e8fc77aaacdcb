using System.ComponentModel;
using Anomaly.Actors;
using Microsoft.AspNetCore.Mvc;

namespace Anomaly.Host.Storage.Routes;

/// <summary>The raw query parameters that choose a partition and a period.</summary>
internal sealed class PeriodQuery
{
    [FromQuery(Name = "partition"), Description("A name from /partitions. Default: all.")]
    public string? Partition { get; init; }

    [FromQuery(Name = "since"), Description("A time, or an age such as 6h.")]
    public string? Since { get; init; }

    [FromQuery(Name = "until"), Description("A time or an age. Default: now.")]
    public string? Until { get; init; }

    public string PartitionName() => QueryParameterParser.Text("partition", Partition) ?? Pipeline.WholeInput;

    /// <summary>The period in Unix milliseconds. Since is null if the request does not give it.</summary>
    public (long? Since, long Until) Period(DateTimeOffset now)
    {
        var since = QueryParameterParser.Time("since", Since, now)?.ToUnixTimeMilliseconds();
        var until = (QueryParameterParser.Time("until", Until, now) ?? now).ToUnixTimeMilliseconds();
        return since >= until ? throw QueryParameterParser.Fault("since", "it must be before 'until'") : (since, until);
    }
}
