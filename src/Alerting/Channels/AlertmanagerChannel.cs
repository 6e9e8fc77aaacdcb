using System.Globalization;
using System.Text.Json.Nodes;
using Anomaly.Core;

namespace Anomaly.Alerting.Channels;

/// <summary>
/// Sends alerts to Prometheus Alertmanager's API v2, which identifies an alert by its labels. Routing needs the
/// severity as a label, so an escalation creates a second alert, and the end of the incident resolves both.
/// </summary>
internal sealed class AlertmanagerChannel(Uri url, TimeProvider clock) : IRepeatingChannel
{
    private const string Route = "/api/v2/alerts";

    /// <summary>Long enough to survive a restart of the service. If it stays down, the alert resolves.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(5);

    private readonly JsonPoster _post = new(EndpointOf(url), clock);

    public string Name { get; } = ChannelName.Of("alertmanager", url);

    public TimeSpan RemindEvery => TimeSpan.FromSeconds(30);

    public Task SendAsync(Alert alert, CancellationToken cancellation) => RemindAsync([alert], cancellation);

    public Task RemindAsync(IReadOnlyList<Alert> firing, CancellationToken cancellation)
    {
        var alerts = firing.SelectMany(alert =>
            alert.Severities.DefaultIfEmpty(alert.Severity).Select(severity => PostableOf(alert, severity)));
        return _post.SendAsync(new JsonArray([.. alerts]), cancellation);
    }

    private static Uri EndpointOf(Uri url)
    {
        var path = url.AbsolutePath.TrimEnd('/');
        return new UriBuilder(url) { Path = path.EndsWith(Route, StringComparison.Ordinal) ? path : path + Route }.Uri;
    }

    private JsonObject PostableOf(Alert alert, Severity severity)
    {
        var labels = ObjectOf(alert.Labels.Select(label => (label.Key, label.Value)));
        labels["severity"] = WireName.Of(severity);
        labels["alertname"] = alert.Event switch
        {
            AlertEvent.Test => "AnomalyTest",
            AlertEvent.Storm => "AnomalyStorm",
            _ => "AnomalyIncident",
        };

        // An exporter's clock may be ahead, and a time in the future would delay the alert or its resolution.
        var now = clock.GetUtcNow();
        var end = alert.Event == AlertEvent.Ended ? TimeOf(alert, "end", latest: now) : now + Lifetime;
        var start = TimeOf(alert, "start", latest: end < now ? end : now);
        return new JsonObject
        {
            ["labels"] = labels,
            ["annotations"] = ObjectOf([("summary", alert.Summary), ("description", AlertText.DetailsOf(alert))]),
            ["startsAt"] = AlertText.TimeOf(start),
            ["endsAt"] = AlertText.TimeOf(end),
        };
    }

    private static DateTimeOffset TimeOf(Alert alert, string field, DateTimeOffset latest)
    {
        var time = alert.Field(field) is { } text ? DateTimeOffset.Parse(text, CultureInfo.InvariantCulture) : latest;
        return time < latest ? time : latest;
    }

    private static JsonObject ObjectOf(IEnumerable<(string Name, string Value)> pairs) =>
        new(pairs.Select(pair => KeyValuePair.Create(pair.Name, (JsonNode?)pair.Value)));
}
