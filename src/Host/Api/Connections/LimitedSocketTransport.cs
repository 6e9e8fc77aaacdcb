using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Anomaly.Host.Api.Connections;

/// <summary>
/// Kestrel's sockets, with each connection entered in the <see cref="ConnectionTable"/> before the next is accepted.
/// Connection middleware would run later, on another thread, and so could not bound the descriptors.
/// </summary>
internal sealed class LimitedSocketTransport(SocketTransportFactory sockets, ConnectionTable table, TimeProvider time)
    : IConnectionListenerFactory
{
    public async ValueTask<IConnectionListener> BindAsync(
        EndPoint endpoint, CancellationToken cancellationToken = default) =>
        new Listener(await sockets.BindAsync(endpoint, cancellationToken), table, time);

    private sealed class Listener(IConnectionListener inner, ConnectionTable table, TimeProvider time)
        : IConnectionListener
    {
        private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(10);

        public EndPoint EndPoint => inner.EndPoint;

        public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default)
        {
            if (await inner.AcceptAsync(cancellationToken) is not { } accepted)
            {
                return null;
            }

            var connection = new OpenConnection(accepted, time);
            accepted.Features.Set(connection);
            while (!table.TryAdd(connection))
            {
                // Meanwhile, further connections wait in the kernel's backlog.
                await Task.Delay(RetryDelay, time, CancellationToken.None);
            }

            return accepted;
        }

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) =>
            inner.UnbindAsync(cancellationToken);

        public ValueTask DisposeAsync() => inner.DisposeAsync();
    }
}
