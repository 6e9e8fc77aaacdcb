using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Clustering;

/// <summary>
/// Akka repeats itself every second while a node is away, and <see cref="Membership"/> tells the same in plain words.
/// So only what nothing else would tell is a warning, and only once in a while.
/// </summary>
internal sealed class AkkaLog(TimeProvider time, ILogger<AkkaLog> log)
{
    private static readonly TimeSpan BetweenWarnings = TimeSpan.FromMinutes(1);
    private static readonly string[] Topics = ["TLS", "certificate", "No pods", "serializ", "Oversized"];

    private readonly Dictionary<string, long> _lastTold = [];

    /// <summary>For one thread at a time.</summary>
    public void Note(string message, Exception? cause)
    {
        var text = cause is null ? message : $"{message} ({cause.GetBaseException().Message})";
        var topic = Array.Find(Topics, topic => text.Contains(topic, StringComparison.OrdinalIgnoreCase));
        if (topic is null || WasJustTold(topic))
        {
            log.LogDebug("Akka: {Text}", text);
            return;
        }

        _lastTold[topic] = time.GetTimestamp();
        log.LogWarning("Akka: {Text}", text);
    }

    private bool WasJustTold(string topic) =>
        _lastTold.TryGetValue(topic, out var last) && time.GetElapsedTime(last) < BetweenWarnings;
}
