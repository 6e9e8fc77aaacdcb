using System.Text.Json.Nodes;

namespace Anomaly.Alerting.Channels;

/// <summary>A Slack incoming webhook. The blocks are plain text, in which nothing is a link or a mention.</summary>
internal sealed class SlackChannel(Uri url, TimeProvider clock) : IAlertChannel
{
    private readonly JsonPoster _post = new(url, clock);

    public string Name { get; } = ChannelName.Of("slack", url);

    public Task SendAsync(Alert alert, CancellationToken cancellation)
    {
        var headline = AlertText.HeadlineOf(alert);
        var blocks = new JsonArray(new JsonObject { ["type"] = "section", ["text"] = Plain(headline) });
        if (AlertText.DetailsOf(alert) is { Length: > 0 } details)
        {
            blocks.Add(new JsonObject { ["type"] = "section", ["text"] = Plain(details) });
        }

        var message = new JsonObject { ["text"] = Escaped(headline), ["mrkdwn"] = false, ["blocks"] = blocks };
        return _post.SendAsync(message, cancellation);
    }

    /// <summary>Emoji are off, because ":100:" in an IPv6 address would become one.</summary>
    private static JsonObject Plain(string text) =>
        new() { ["type"] = "plain_text", ["text"] = Escaped(text), ["emoji"] = false };

    private static string Escaped(string text) => text
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal);
}
