using System.Runtime.InteropServices;

namespace Anomaly.Ingest;

/// <summary>
/// A bounded table of the connections that firewalls reported recently. It keeps two generations, and drops the older
/// one when the newer is full.
/// </summary>
internal sealed class FirewallConnectionTable
{
    public const int GenerationSize = 100_000;

    private Dictionary<ulong, FirewallConnection> _recent = [];
    private Dictionary<ulong, FirewallConnection> _older = [];

    /// <summary>The connection, blank if it is new. Valid until the next call.</summary>
    public ref FirewallConnection Find(ulong key)
    {
        if (_recent.Count == GenerationSize)
        {
            (_recent, _older) = (_older, _recent);
            _recent.Clear();
        }

        ref var connection = ref CollectionsMarshal.GetValueRefOrAddDefault(_recent, key, out var isRecent);
        if (!isRecent)
        {
            _older.Remove(key, out connection);
        }

        return ref connection;
    }

    public void Clear()
    {
        _recent.Clear();
        _older.Clear();
    }
}
