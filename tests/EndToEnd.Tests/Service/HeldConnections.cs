using System.Net;
using System.Net.Sockets;

namespace Anomaly.EndToEnd.Tests.Service;

/// <summary>TCP connections to a test's own service, which send a few bytes and then stay open.</summary>
internal sealed class HeldConnections(RunningService service) : IDisposable
{
    private readonly List<Socket> _sockets = [];

    public async Task OpenAsync(int count, byte[] sent)
    {
        for (var opened = 0; opened < count; opened++)
        {
            var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            _sockets.Add(socket);
            await socket.ConnectAsync(IPEndPoint.Parse(service.HttpAddress));
            await socket.SendAsync(sent);
        }
    }

    public void Dispose() => _sockets.ForEach(socket => socket.Dispose());
}
