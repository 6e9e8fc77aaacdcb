using System.Text.Json;
using System.Text.Json.Nodes;
using Anomaly.Core;

namespace Anomaly.Alerting.Channels;

/// <summary>Posts each alert as a JSON object that contains the incident's record.</summary>
internal sealed class WebhookChannel(Uri url, string? token, TimeProvider clock) : IAlertChannel
{
    private readonly JsonPoster _post = new(url, clock, token);

    public string Name { get; } = ChannelName.Of("webhook", url);

    public Task SendAsync(Alert alert, CancellationToken cancellation) => _post.SendAsync(
        new JsonObject
        {
            ["id"] = alert.Id,
            ["event"] = WireName.Of(alert.Event),
            ["time"] = AlertText.TimeOf(alert.Time),
            ["severity"] = WireName.Of(alert.Severity),
            ["headline"] = AlertText.HeadlineOf(alert),
            ["incident"] = JsonSerializer.SerializeToNode(alert.Incident),
        },
        cancellation);
}
