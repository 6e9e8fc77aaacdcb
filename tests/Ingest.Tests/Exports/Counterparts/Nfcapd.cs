using System.Net;
using System.Net.Sockets;

namespace Anomaly.Ingest.Tests;

/// <summary>Has nfdump's collector receive datagrams on the loopback interface.</summary>
internal static class Nfcapd
{
    public static async Task CollectAsync(IEnumerable<byte[]> datagrams, string folder)
    {
        using var sender = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var port = FreePort.Next();
        using var collector = new ExternalProcess("nfcapd", folder, "-b", "127.0.0.1", "-p", $"{port}", "-w", folder);
        await WaitUntilIdleAsync(collector, port);

        // nfcapd drops its current datagram when it is stopped, so the last datagram has no records.
        foreach (var datagram in datagrams.Append(ExportDatagrams.V5(0, 0)))
        {
            await sender.SendAsync(datagram, new IPEndPoint(IPAddress.Loopback, port));
            await WaitUntilIdleAsync(collector, port);
        }

        await collector.StopAsync();
    }

    // The kernel's table shows that the socket is bound, and that its queues are empty.
    private static async Task WaitUntilIdleAsync(ExternalProcess collector, int port)
    {
        var idle = $"0100007F:{port:X4} 00000000:0000 07 00000000:00000000";
        using var timeout = new CancellationTokenSource(ExternalProcess.WaitTimeout);
        while (!(await File.ReadAllTextAsync("/proc/net/udp")).Contains(idle, StringComparison.Ordinal))
        {
            Assert.False(collector.HasExited, "nfcapd has ended");
            await Task.Delay(5, timeout.Token);
        }
    }
}
