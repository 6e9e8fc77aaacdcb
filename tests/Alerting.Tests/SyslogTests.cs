using System.Net;
using System.Net.Sockets;
using System.Text;
using Anomaly.Alerting.Channels;
using Anomaly.Core;
using static Anomaly.Alerting.Tests.AlertingFixture;

namespace Anomaly.Alerting.Tests;

public sealed class SyslogTests
{
    [Fact]
    public async Task A_datagram_holds_one_message()
    {
        using var server = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var channel = new SyslogChannel(new Uri($"udp://{server.Client.LocalEndPoint}"), SyslogFacility.Local3);

        await channel.SendAsync(AlertOf(Flood(severity: Severity.Critical)), default);

        var message = Encoding.UTF8.GetString((await server.ReceiveAsync()).Buffer);
        Assert.Matches(@"^<154>1 2026-03-02T09:00:00.000Z [!-~]+ anomaly \d+ opened - \[CRITICAL\] SYN flood", message);
        Assert.Contains(" target=\"100.64.3.7\" ", message);
    }

    [Fact]
    public async Task A_stream_counts_bytes_and_text_makes_no_frame_or_field_of_its_own()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        var channel = new SyslogChannel(new Uri($"tcp://{server.LocalEndpoint}"), SyslogFacility.Daemon);
        var incident = Flood() with { Summary = "Zürich\r\n9 <0>1 next\0", Partition = "a\\\" kind=\"other" };

        await channel.SendAsync(AlertOf(incident), default);

        using var client = await server.AcceptTcpClientAsync();
        using var reader = new StreamReader(client.GetStream());
        var frame = (await reader.ReadToEndAsync()).Split(' ', 2);
        Assert.Equal($"{Encoding.UTF8.GetByteCount(frame[1])}", frame[0]);
        Assert.Contains(" - \uFEFF[WARNING] Zürich  9 <0>1 next ", frame[1], StringComparison.Ordinal);
        Assert.Contains("""partition="a\\\" kind=\"other" """, frame[1]);
        Assert.DoesNotContain(frame[1], char.IsControl);
    }
}
