using System.Net;
using System.Net.Sockets;
using Anomaly.Host.Api.Connections;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Anomaly.Host.Tests.Api;

public sealed class ConnectionTableTests : IDisposable
{
    private readonly FakeTimeProvider _time = new();
    private readonly Socket _unconnected = new(SocketType.Stream, ProtocolType.Tcp);
    private readonly List<string> _closed = [];
    private readonly ConnectionDisplacements _displacements;
    private readonly ConnectionTable _table;

    public ConnectionTableTests()
    {
        _displacements = new(_time, NullLogger<ConnectionDisplacements>.Instance);
        _table = new(_displacements, _time);
    }

    public void Dispose() => _unconnected.Dispose();

    [Fact]
    public void The_source_with_the_most_connections_gives_way_even_if_it_varies_its_IPv6_address()
    {
        Add("192.0.2.1");
        Fill(index => $"2001:db8::{index:x}");
        _time.Advance(TimeSpan.FromSeconds(1));

        Assert.True(Add("192.0.2.2"));

        Assert.Equal(["2001:db8::1"], _closed);
        Assert.Contains("one from 2001:db8::.", _displacements.Problem);
    }

    [Fact]
    public void Among_many_sources_the_oldest_gives_way_and_not_a_browser_with_six()
    {
        Fill(index => index < ConnectionTable.Capacity - 6 ? $"2001:db8:{index:x}::1" : "192.0.2.1");
        _time.Advance(TimeSpan.FromSeconds(1));

        Assert.True(Add("192.0.2.2"));

        Assert.Equal(["2001:db8:0::1"], _closed);
    }

    [Fact]
    public void A_new_connection_has_time_for_its_first_request()
    {
        Fill(_ => "192.0.2.1");

        Assert.False(Add("192.0.2.1"));
        Assert.Empty(_closed);
    }

    [Fact]
    public void The_problem_ends_a_minute_after_the_last_displacement_and_the_count_stays()
    {
        Fill(_ => "192.0.2.1");
        _time.Advance(TimeSpan.FromSeconds(1));
        Add("192.0.2.1");

        _time.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal((null, 1), (_displacements.Problem, _displacements.Anonymous));
    }

    private void Fill(Func<int, string> addressOf)
    {
        for (var index = _table.Count; index < ConnectionTable.Capacity; index++)
        {
            Assert.True(Add(addressOf(index)));
        }
    }

    private bool Add(string address)
    {
        var connection = new FakeConnection(_unconnected, () => _closed.Add(address))
        {
            RemoteEndPoint = new IPEndPoint(IPAddress.Parse(address), 40000),
        };
        connection.Features.Set<IConnectionSocketFeature>(connection);
        return _table.TryAdd(new OpenConnection(connection, _time));
    }

    private sealed class FakeConnection(Socket socket, Action close)
        : DefaultConnectionContext, IConnectionSocketFeature
    {
        public Socket Socket => socket;

        public override void Abort(ConnectionAbortedException abortReason) => close();
    }
}
