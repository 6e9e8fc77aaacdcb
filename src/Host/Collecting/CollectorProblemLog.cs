using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Collecting;

/// <summary>Logs a problem once when it begins, and again only if it was absent for an hour.</summary>
internal sealed partial class CollectorProblemLog(ILogger logger)
{
    private const int MaxRemembered = 1000;

    private static readonly TimeSpan RepeatAfter = TimeSpan.FromHours(1);

    private readonly Dictionary<(string Kind, string Subject), DateTimeOffset> _lastSeen = [];

    public void Update(IEnumerable<CollectorProblem> problems, DateTimeOffset now)
    {
        foreach (var (key, _) in _lastSeen.Where(entry => now - entry.Value >= RepeatAfter).ToList())
        {
            _lastSeen.Remove(key);
        }

        foreach (var (kind, subject, sentence) in problems)
        {
            if (_lastSeen.ContainsKey((kind, subject)))
            {
                _lastSeen[(kind, subject)] = now;
            }
            else if (_lastSeen.Count < MaxRemembered)
            {
                _lastSeen[(kind, subject)] = now;
                LogProblem(sentence);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Trouble}")]
    private partial void LogProblem(string trouble);
}
