namespace Anomaly.Host.Api.Connections;

/// <summary>The API's open connections. When it is full, a new connection displaces the least important one.</summary>
/// <remarks>
/// A new connection is never refused, because only its first request shows whether it is a probe or has a token.
/// Anonymous connections give way first, the oldest of the source that has the most. An authorized one gives way only
/// when the authorized ones leave too little room for newcomers, and then an idle one before a busy one.
/// </remarks>
internal sealed class ConnectionTable(ConnectionDisplacements displacements, TimeProvider time)
{
    public const int Capacity = 1000;

    /// <summary>The room that authorized connections cannot take from probes and other newcomers.</summary>
    public const int AnonymousReserve = 250;

    /// <summary>A browser opens several connections at once, which must not make it the first to give way.</summary>
    private const int UsualPerSource = 16;

    /// <summary>The time that a connection has for its first request, however fast others arrive.</summary>
    private static readonly TimeSpan MinLifetime = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();
    private readonly List<OpenConnection> _open = [];

    public int Count
    {
        get
        {
            lock (_gate)
            {
                return _open.Count(connection => !connection.IsClosed);
            }
        }
    }

    /// <returns>False if the connection that would give way is still too new. Try again shortly.</returns>
    public bool TryAdd(OpenConnection connection)
    {
        lock (_gate)
        {
            _open.RemoveAll(each => each.IsClosed);
            if (_open.Count >= Capacity)
            {
                var displaced = LeastImportant();
                if (!displaced.IsAuthorized && time.GetElapsedTime(displaced.LastUsed) < MinLifetime)
                {
                    return false;
                }

                _open.Remove(displaced);
                displacements.Record(displaced);
                displaced.Close();
            }

            _open.Add(connection);
            return true;
        }
    }

    private OpenConnection LeastImportant()
    {
        var anonymous = _open.FindAll(each => !each.IsAuthorized);
        if (anonymous.Count < AnonymousReserve)
        {
            return _open.Where(each => each.IsAuthorized).MinBy(each => (each.HasRunningRequest, each.LastUsed))!;
        }

        // The list is in the order of arrival, so the first match is the oldest.
        var (source, count) = anonymous.CountBy(each => each.Source).MaxBy(each => each.Value);
        return count > UsualPerSource ? anonymous.First(each => each.Source.Equals(source)) : anonymous[0];
    }
}
