using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http.Features;

namespace Anomaly.Host.Api.Connections;

/// <summary>A connection to the API, with what decides its importance. Requests find it as a feature.</summary>
internal sealed class OpenConnection(ConnectionContext connection, TimeProvider time)
{
    private const int Ipv6NetworkBytes = 8;

    private readonly SafeSocketHandle _socket =
        connection.Features.GetRequiredFeature<IConnectionSocketFeature>().Socket.SafeHandle;

    private long _lastUsed = time.GetTimestamp();
    private int _runningRequests;
    private volatile bool _isAuthorized;

    /// <summary>The client's address. For IPv6 it is the /64, because one machine can use all of that.</summary>
    public IPAddress Source { get; } = SourceOf(((IPEndPoint)connection.RemoteEndPoint!).Address);

    /// <summary>Whether one of its requests has passed the access check. Open routes do not count.</summary>
    public bool IsAuthorized => _isAuthorized;

    public bool HasRunningRequest => Volatile.Read(ref _runningRequests) > 0;

    /// <summary>The timestamp of its last authorized request, or else of its arrival.</summary>
    public long LastUsed => Volatile.Read(ref _lastUsed);

    /// <summary>Asks the socket, which outlives the last request while a client does not read the response.</summary>
    public bool IsClosed => _socket.IsClosed;

    public void BeginAuthorizedRequest()
    {
        Interlocked.Increment(ref _runningRequests);
        Volatile.Write(ref _lastUsed, time.GetTimestamp());
        _isAuthorized = true;
    }

    public void EndAuthorizedRequest() => Interlocked.Decrement(ref _runningRequests);

    public void Close() => connection.Abort(new ConnectionAbortedException("Displaced by a newer connection."));

    private static IPAddress SourceOf(IPAddress address)
    {
        if (address.AddressFamily == AddressFamily.InterNetwork || address.IsIPv4MappedToIPv6)
        {
            return address.MapToIPv4();
        }

        var bytes = address.GetAddressBytes();
        bytes.AsSpan(Ipv6NetworkBytes).Clear();
        return new IPAddress(bytes);
    }
}
