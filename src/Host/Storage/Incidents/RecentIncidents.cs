using Anomaly.Core;
using Anomaly.Host.Service;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Storage.Incidents;

/// <param name="IsOwn">Whether this process has found it.</param>
internal sealed record News(StoredIncident Stored, bool IsOwn);

/// <summary>
/// The incidents in memory, each in its latest form: those still to be written or to be told, and the last few
/// that were written, for when the database is away.
/// </summary>
internal sealed class RecentIncidents(TimeProvider time, ILogger<RecentIncidents> log)
{
    public const int MostWaiting = 5000;
    public static readonly TimeSpan Recent = TimeSpan.FromHours(1);

    private const int MostWritten = 500;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, StoredIncident> _unwritten = [];
    private readonly Dictionary<string, StoredIncident> _written = [];
    private readonly Dictionary<string, (long Turn, News News)> _untold = [];
    private readonly Wakeup _news = new();
    private long _turns;
    private bool _isOverflowing;

    /// <summary>How many were dropped unwritten to keep the bound.</summary>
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
            _untold[incident.Id] = (_turns++, new News(_unwritten[incident.Id], IsOwn: true));
            if (_unwritten.Count > MostWaiting)
            {
                DropOneUnwritten();
            }
        }

        _news.Call();
    }

    /// <summary>Takes in what an earlier run or another node has found, to be told unless it is old news.</summary>
    public void Hear(StoredIncident stored)
    {
        lock (_gate)
        {
            if (!(Find(stored.Id)?.Changed >= stored.Changed))
            {
                _unwritten.Remove(stored.Id);
                KeepWritten(stored);
                _untold[stored.Id] = (_turns++, new News(stored, IsOwn: false));
            }
        }

        _news.Call();
    }

    public Task WaitForNewsAsync(CancellationToken cancellation) => _news.WaitAsync(cancellation);

    /// <summary>In the order of their last change.</summary>
    public List<News> TakeUntold()
    {
        lock (_gate)
        {
            var untold = _untold.Values.OrderBy(each => each.Turn).Select(each => each.News).ToList();
            _untold.Clear();
            return untold;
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

    public void Note(string id, GivenVerdict verdict)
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

    /// <summary>Those that are active or changed lately, in the order of their last change.</summary>
    public IEnumerable<StoredIncident> Lately()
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

        // A new leader takes up the active ones from here, so they get more room.
        if (_written.Count > MostWritten
            && LeastNeededOf(_written) is var least
            && (!_written[least].IsActive || _written.Count > MostWaiting))
        {
            _written.Remove(least);
        }
    }

    private void DropOneUnwritten()
    {
        var id = LeastNeededOf(_unwritten);
        _unwritten.Remove(id);
        _untold.Remove(id);
        Lost++;
        if (!_isOverflowing)
        {
            _isOverflowing = true;
            log.LogError("{Count} incidents wait for the database. From now on the oldest are lost.", MostWaiting);
        }
    }
}
