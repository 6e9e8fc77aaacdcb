using Anomaly.Core;
using Microsoft.Extensions.Logging;

namespace Anomaly.Storage.Incidents;

/// <param name="IsOwn">Whether this process has detected the incident.</param>
internal sealed record IncidentChange(StoredIncident Stored, bool IsOwn);

/// <summary>
/// The latest version of each incident in memory: those not yet written or published, and the most recently written
/// ones, which answer queries while the database is unavailable.
/// </summary>
internal sealed class RecentIncidents(TimeProvider time, ILogger<RecentIncidents> log)
{
    public const int MaxWaiting = 5000;
    public static readonly TimeSpan Recent = TimeSpan.FromHours(1);

    private const int MaxWritten = 500;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, StoredIncident> _unwritten = [];
    private readonly Dictionary<string, StoredIncident> _written = [];
    private readonly Dictionary<string, (long Sequence, IncidentChange Change)> _unpublished = [];
    private readonly WakeupSignal _changed = new();
    private long _sequence;
    private bool _isOverflowing;

    /// <summary>The number of incidents dropped before they were written, because too many were waiting.</summary>
    public long Lost { get; private set; }

    public void Record(Incident incident)
    {
        lock (_gate)
        {
            var now = time.GetUtcNow().ToUnixTimeMilliseconds();
            _unwritten[incident.Id] = Find(incident.Id) is { } earlier
                ? earlier with { Incident = incident, Changed = Math.Max(now, earlier.Changed + 1) }
                : new StoredIncident(incident, incident.Start.ToUnixTimeMilliseconds(), now);
            _written.Remove(incident.Id);
            _unpublished[incident.Id] = (_sequence++, new IncidentChange(_unwritten[incident.Id], IsOwn: true));
            if (_unwritten.Count > MaxWaiting)
            {
                DropOneUnwritten();
            }
        }

        _changed.Set();
    }

    /// <summary>
    /// Adds an incident from an earlier run or another node. It is published unless it is already up to date in memory.
    /// </summary>
    public void Receive(StoredIncident stored)
    {
        lock (_gate)
        {
            if (!(Find(stored.Id)?.Changed >= stored.Changed))
            {
                _unwritten.Remove(stored.Id);
                KeepWritten(stored);
                _unpublished[stored.Id] = (_sequence++, new IncidentChange(stored, IsOwn: false));
            }
        }

        _changed.Set();
    }

    public Task WaitForChangesAsync(CancellationToken cancellation) => _changed.WaitAsync(cancellation);

    /// <summary>In the order of their last change.</summary>
    public List<IncidentChange> TakeUnpublished()
    {
        lock (_gate)
        {
            var unpublished = _unpublished.Values.OrderBy(each => each.Sequence).Select(each => each.Change).ToList();
            _unpublished.Clear();
            return unpublished;
        }
    }

    public void MarkWritten(IEnumerable<StoredIncident> written)
    {
        lock (_gate)
        {
            _isOverflowing = false;
            foreach (var stored in written)
            {
                if (_unwritten.TryGetValue(stored.Id, out var now) && ReferenceEquals(now.Incident, stored.Incident))
                {
                    _unwritten.Remove(now.Id);
                    KeepWritten(now);
                }
            }
        }
    }

    public void SetVerdict(string id, GivenVerdict verdict)
    {
        lock (_gate)
        {
            if (Find(id) is { } stored)
            {
                (_written.ContainsKey(id) ? _written : _unwritten)[id] = stored with { Verdict = verdict };
            }
        }
    }

    public List<StoredIncident> Unwritten()
    {
        lock (_gate)
        {
            return [.. _unwritten.Values];
        }
    }

    public List<StoredIncident> All()
    {
        lock (_gate)
        {
            return [.. _unwritten.Values, .. _written.Values];
        }
    }

    /// <summary>The incidents that are active or changed within the last hour, sorted by last change.</summary>
    public IEnumerable<StoredIncident> ActiveOrRecent()
    {
        var since = (time.GetUtcNow() - Recent).ToUnixTimeMilliseconds();
        return All().Where(each => each.IsActive || each.Changed >= since).OrderBy(each => each.Changed);
    }

    public StoredIncident? Find(string id)
    {
        lock (_gate)
        {
            return _unwritten.GetValueOrDefault(id) ?? _written.GetValueOrDefault(id);
        }
    }

    private static string LeastNeededOf(Dictionary<string, StoredIncident> incidents) =>
        incidents.Values.MinBy(each => (each.IsActive, each.Changed))!.Id;

    private void KeepWritten(StoredIncident stored)
    {
        _written[stored.Id] = stored;

        // A new leader resumes the active incidents from here, so they have a higher limit.
        if (_written.Count > MaxWritten
            && LeastNeededOf(_written) is var least
            && (!_written[least].IsActive || _written.Count > MaxWaiting))
        {
            _written.Remove(least);
        }
    }

    private void DropOneUnwritten()
    {
        var id = LeastNeededOf(_unwritten);
        _unwritten.Remove(id);
        _unpublished.Remove(id);
        Lost++;
        if (!_isOverflowing)
        {
            _isOverflowing = true;
            log.LogError("{Count} incidents wait for the database. From now on the oldest are lost.", MaxWaiting);
        }
    }
}
