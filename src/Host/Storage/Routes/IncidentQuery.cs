using System.ComponentModel;
using System.Globalization;
using Anomaly.Core;
using Anomaly.Host.Settings;
using Anomaly.Host.Storage.Incidents;
using Microsoft.AspNetCore.Mvc;

namespace Anomaly.Host.Storage.Routes;

/// <summary>The parameters of the list of incidents, as they were sent.</summary>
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

    [FromQuery(Name = "until"), Description("Begun before this time or age.")]
    public string? Until { get; init; }

    [FromQuery(Name = "source"), Description("An address or prefix that overlaps the source.")]
    public string? Source { get; init; }

    [FromQuery(Name = "target"), Description("An address or prefix that overlaps the target.")]
    public string? Target { get; init; }

    [FromQuery(Name = "address"), Description("An address or prefix that overlaps the source or the target.")]
    public string? EitherEnd { get; init; }

    [FromQuery(Name = "limit"), Description("From 1 to 1000. Default: 100.")]
    public string? Limit { get; init; }

    [FromQuery(Name = "cursor"), Description("The 'next' of the page before.")]
    public string? Cursor { get; init; }

    public static string TextOf(Cursor cursor) =>
        string.Create(CultureInfo.InvariantCulture, $"{cursor.FirstStart}_{cursor.Id}");

    public int Count() => Parameter.Count("limit", Limit, 1, 1000) ?? 100;

    public IncidentFilter Filter(DateTimeOffset now) => new()
    {
        State = Parameter.Parse("state", State, Values.Choice<IncidentState>),
        Kind = Parameter.Parse("kind", Kind, Values.Choice<IncidentKind>),
        Severity = Parameter.Parse("severity", Severity, Values.Choice<Severity>),
        Partition = Parameter.Text("partition", Partition),
        Since = Parameter.Time("since", Since, now),
        Until = Parameter.Time("until", Until, now),
        Source = Parameter.Parse("source", Source, Prefix.Parse),
        Target = Parameter.Parse("target", Target, Prefix.Parse),
        EitherEnd = Parameter.Parse("address", EitherEnd, Prefix.Parse),
        After = Parameter.Text("cursor", Cursor) is { } text ? CursorOf(text) : null,
    };

    private static Cursor CursorOf(string text) =>
        text.Split('_', 2) is [var start, { Length: > 0 } id]
        && long.TryParse(start, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var firstStart)
            ? new Cursor(firstStart, id)
            : throw Parameter.Fault("cursor", $"'{text}' is not the 'next' of an earlier page");
}
