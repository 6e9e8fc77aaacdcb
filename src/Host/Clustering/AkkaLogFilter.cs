using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Clustering;

/// <summary>
/// While a node is unreachable, Akka logs it every second, and <see cref="ClusterMembershipService"/> already reports
/// it. So Akka's messages are logged at debug level, except on topics that nothing else reports, such as TLS. Those are
/// warnings, at most one per minute for each topic.
/// </summary>
internal sealed class AkkaLogFilter(TimeProvider time, ILogger<AkkaLogFilter> log)
{
    private static readonly TimeSpan WarningInterval = TimeSpan.FromMinutes(1);
    private static readonly string[] Topics = ["TLS", "certificate", "No pods", "serializ", "Oversized"];

    private readonly Dictionary<string, long> _lastLogged = [];

    /// <summary>Not thread-safe.</summary>
    public void Note(string message, Exception? cause)
    {
        var text = cause is null ? message : $"{message} ({cause.GetBaseException().Message})";
        var topic = Array.Find(Topics, topic => text.Contains(topic, StringComparison.OrdinalIgnoreCase));
        if (topic is null || WasRecentlyLogged(topic))
        {
            log.LogDebug("Akka: {Text}", text);
            return;
        }

        _lastLogged[topic] = time.GetTimestamp();
        log.LogWarning("Akka: {Text}", text);
    }

    private bool WasRecentlyLogged(string topic) =>
        _lastLogged.TryGetValue(topic, out var last) && time.GetElapsedTime(last) < WarningInterval;
}
