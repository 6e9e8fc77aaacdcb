using Anomaly.Core;

namespace Anomaly.Alerting.Persistence;

/// <summary>The latest version of each row that the database does not have yet.</summary>
internal sealed class AlertWriteBuffer
{
    public const int Capacity = 50_000;

    private readonly Lock _gate = new();
    private readonly Dictionary<object, IAlertingTableRow> _rows = [];

    public WakeupSignal Written { get; } = new();

    /// <summary>The number of changes dropped because the buffer was full. They apply until the next restart.</summary>
    public long Lost { get; private set; }

    /// <summary>Rows that are written together reach the database in one transaction.</summary>
    public void Write(IEnumerable<IAlertingTableRow> rows)
    {
        lock (_gate)
        {
            var isFull = _rows.Count >= Capacity;
            foreach (var row in rows)
            {
                if (isFull && !_rows.ContainsKey(row.Key))
                {
                    Lost++;
                    continue;
                }

                _rows[row.Key] = row;
                Written.Set();
            }
        }
    }

    public IReadOnlyList<IAlertingTableRow> Unsaved()
    {
        lock (_gate)
        {
            return [.. _rows.Values];
        }
    }

    /// <summary>Removes the saved rows. A row that has changed again in the meantime stays.</summary>
    public void MarkSaved(IEnumerable<IAlertingTableRow> rows)
    {
        lock (_gate)
        {
            foreach (var row in rows.Where(row => ReferenceEquals(row, _rows.GetValueOrDefault(row.Key))))
            {
                _rows.Remove(row.Key);
            }
        }
    }
}
