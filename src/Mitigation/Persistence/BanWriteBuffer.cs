namespace Anomaly.Mitigation.Persistence;

/// <param name="Kind">The name of the stored type.</param>
internal readonly record struct BanStateKey(string Kind, string Id);

/// <param name="States">A null value means that the row is deleted.</param>
internal sealed record BanChanges(IReadOnlyDictionary<BanStateKey, object?> States, IReadOnlyList<AuditEntry> Entries);

/// <summary>Buffers the changes that are not saved yet, so that no ban decision waits for the database.</summary>
internal sealed class BanWriteBuffer
{
    private const int MaxWaiting = 50_000;

    private readonly Lock _gate = new();
    private readonly Dictionary<BanStateKey, object?> _states = [];
    private readonly Queue<AuditEntry> _entries = [];

    public event Action? Changed;

    /// <summary>The number of changes dropped because the buffer was full while the database was unavailable.</summary>
    public long Lost { get; private set; }

    public void Put<T>(string id, T state)
        where T : class => Set(new BanStateKey(typeof(T).Name, id), state);

    public void Remove<T>(string id) => Set(new BanStateKey(typeof(T).Name, id), null);

    public bool IsUnsaved<T>(string id)
    {
        lock (_gate)
        {
            return _states.ContainsKey(new BanStateKey(typeof(T).Name, id));
        }
    }

    public void Append(AuditEntry entry)
    {
        lock (_gate)
        {
            _entries.Enqueue(entry);
            if (_entries.Count > MaxWaiting)
            {
                _entries.Dequeue();
                Lost++;
            }
        }

        Changed?.Invoke();
    }

    public BanChanges Unsaved()
    {
        lock (_gate)
        {
            return new BanChanges(new Dictionary<BanStateKey, object?>(_states), [.. _entries]);
        }
    }

    public void MarkSaved(BanChanges saved)
    {
        lock (_gate)
        {
            foreach (var (key, state) in saved.States)
            {
                if (ReferenceEquals(_states.GetValueOrDefault(key), state))
                {
                    _states.Remove(key);
                }
            }

            while (saved.Entries is [.., var last] && _entries.TryPeek(out var first) && first.Id <= last.Id)
            {
                _entries.Dequeue();
            }
        }
    }

    private void Set(BanStateKey key, object? state)
    {
        lock (_gate)
        {
            if (_states.Count < MaxWaiting || _states.ContainsKey(key))
            {
                _states[key] = state;
            }
            else
            {
                Lost++;
            }
        }

        Changed?.Invoke();
    }
}
