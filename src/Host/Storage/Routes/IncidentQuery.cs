using System.ComponentModel;
using System.Globalization;
using Anomaly.Core;
using Anomaly.Storage.Incidents;
using Microsoft.AspNetCore.Mvc;

namespace Anomaly.Host.Storage.Routes;

/// <summary>The raw query parameters of GET /incidents.</summary>
internal sealed class IncidentQuery
{
    [FromQuery(Name = "state"), Description("active or ended.")]
    public string? State { get; init; }

    [FromQuery(Name = "kind"), Description("Such as ddos or port-scan.")]
    public string? Kind { get; init; }

    [FromQuery(Name = "severity"), Description("info, warning or critical.")]
    public string? Severity { get; init; }

    [FromQuery(Name = "partition"), Description("A partition's name.")]
    public string? Partition { get; init; }

    [FromQuery(Name = "since"), Description("Active at or after this time, or age such as 6h.")]
    public string? Since { get; init; }

    [FromQuery(Name = "until"), Description("Started before this time or age.")]
    public string? Until { get; init; }

    [FromQuery(Name = "source"), Description("An address or prefix that overlaps the source.")]
    public string? Source { get; init; }

    [FromQuery(Name = "target"), Description("An address or prefix that overlaps the target.")]
    public string? Target { get; init; }

    [FromQuery(Name = "address"), Description("An address or prefix that overlaps the source or the target.")]
    public string? EitherEnd { get; init; }

    [FromQuery(Name = "limit"), Description("From 1 to 1000. Default: 100.")]
    public string? Limit { get; init; }

    [FromQuery(Name = "cursor"), Description("The 'next' value of the previous page.")]
    public string? Cursor { get; init; }

    public static string TextOf(IncidentCursor cursor) =>
        string.Create(CultureInfo.InvariantCulture, $"{cursor.FirstStart}_{cursor.Id}");

    public int Count() => QueryParameterParser.Count("limit", Limit, 1, 1000) ?? 100;

    public IncidentFilter Filter(DateTimeOffset now) => new()
    {
        State = QueryParameterParser.Parse("state", State, ValueParser.Choice<IncidentState>),
        Kind = QueryParameterParser.Parse("kind", Kind, ValueParser.Choice<IncidentKind>),
        Severity = QueryParameterParser.Parse("severity", Severity, ValueParser.Choice<Severity>),
        Partition = QueryParameterParser.Text("partition", Partition),
        Since = QueryParameterParser.Time("since", Since, now),
        Until = QueryParameterParser.Time("until", Until, now),
        Source = QueryParameterParser.Parse("source", Source, Prefix.Parse),
        Target = QueryParameterParser.Parse("target", Target, Prefix.Parse),
        EitherEnd = QueryParameterParser.Parse("address", EitherEnd, Prefix.Parse),
        After = QueryParameterParser.Text("cursor", Cursor) is { } text ? CursorOf(text) : null,
    };

    private static IncidentCursor CursorOf(string text) =>
        text.Split('_', 2) is [var start, { Length: > 0 } id]
        && long.TryParse(start, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var firstStart)
            ? new IncidentCursor(firstStart, id)
            : throw QueryParameterParser.Fault("cursor", $"'{text}' is not the 'next' of an earlier page");
}
