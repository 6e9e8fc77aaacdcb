namespace Anomaly.Host.Collecting;

/// <summary>Tracks which counters rose in the last minute, so that an old loss is not reported as a problem.</summary>
internal sealed class CounterIncreaseTracker
{
    public static readonly TimeSpan Recent = TimeSpan.FromMinutes(1);

    private Dictionary<(string Kind, string Subject), (long Total, DateTimeOffset Rose)> _before = [];
    private Dictionary<(string Kind, string Subject), (long Total, DateTimeOffset Rose)> _current = [];
    private DateTimeOffset _now;

    /// <summary>Starts a round of checks, and forgets the counters that the last round did not check.</summary>
    public void BeginRound(DateTimeOffset now) => (_before, _current, _now) = (_current, [], now);

    public bool HasRisen(string kind, string subject, long total)
    {
        var (before, rose) = _before.GetValueOrDefault((kind, subject));
        rose = total > before ? _now : rose;
        _current[(kind, subject)] = (total, rose);
        return total > 0 && _now - rose < Recent;
    }
}
