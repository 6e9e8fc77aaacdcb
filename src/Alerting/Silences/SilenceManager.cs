using Anomaly.Alerting.Persistence;
using Anomaly.Core;

namespace Anomaly.Alerting.Silences;

/// <summary>Keeps the future, current and recently ended silences.</summary>
internal sealed class SilenceManager(AlertWriteBuffer writeBuffer, TimeProvider clock)
{
    public const int Capacity = 500;

    private readonly Lock _gate = new();
    private volatile Silence[] _silences = [];

    /// <summary>The current and future silences, sorted by start.</summary>
    public IReadOnlyList<Silence> Current =>
        [.. _silences.Where(silence => silence.End > clock.GetUtcNow()).OrderBy(silence => silence.Start)];

    public bool Covers(Incident incident, DateTimeOffset time) =>
        _silences.Any(silence => silence.Covers(incident, time));

    public bool TryAdd(Silence silence)
    {
        lock (_gate)
        {
            if (Current.Count >= Capacity)
            {
                return false;
            }

            Merge([silence]);
            writeBuffer.Write([silence]);
            return true;
        }
    }

    /// <returns>Null if no current or future silence has this id.</returns>
    public Silence? End(string id)
    {
        lock (_gate)
        {
            if (Current.FirstOrDefault(silence => silence.Id == id) is not { } silence)
            {
                return null;
            }

            var ended = silence with { End = clock.GetUtcNow() };
            Merge([ended]);
            writeBuffer.Write([ended]);
            return ended;
        }
    }

    /// <summary>A silence can only be shortened, so of two versions the one that ends first is kept.</summary>
    public void Merge(IEnumerable<Silence> others)
    {
        lock (_gate)
        {
            var forgotten = clock.GetUtcNow() - NotificationState.Retention;
            var latest = _silences.Concat(others).OrderBy(silence => silence.End).DistinctBy(silence => silence.Id);
            _silences = [.. latest.Where(silence => silence.End > forgotten).TakeLast(2 * Capacity)];
        }
    }
}
