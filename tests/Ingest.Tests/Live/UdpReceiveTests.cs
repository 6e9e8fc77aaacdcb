using System.Net;
using System.Net.Sockets;
using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class UdpReceiveTests
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(60);
    private static readonly byte[] Thirty = V5(Uptime, 0, [.. Enumerable.Repeat(V5Record(1, 2), 30)]);

    private readonly RecordingLiveSink _sink = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task What_waits_at_any_port_is_passed_on_at_the_stop(bool isPortable)
    {
        IPAddress[] addresses = HasIpv6() ? [IPAddress.Loopback, IPAddress.IPv6Loopback] : [IPAddress.Loopback];
        var ports = Array.ConvertAll(addresses, address => UdpPort.Open(new IPEndPoint(address, 0)));
        var collector = new LiveCollector(new(), _sink, TimeProvider.System) { Reader = ReaderOf(isPortable) };
        foreach (var port in ports)
        {
            Send(port, DatagramProcessorHarness.Export(), 100);
            Send(port, V5(Uptime, 0, [.. Enumerable.Repeat(V5Record(1, 2), 150)]), 1);
        }

        await collector.RunAsync(ports, new CancellationToken(canceled: true)).WaitAsync(TimeLimit);

        Array.ForEach(ports, port => port.Dispose());
        Assert.Equal(
            addresses.Select(address => KeyValuePair.Create(address.ToString(), 250)),
            _sink.Received.CountBy(each => each.Flow.Exporter.ToString()));
    }

    [Fact]
    public async Task A_single_flow_does_not_wait_for_its_batch_to_fill()
    {
        using var port = UdpPort.Open(new IPEndPoint(IPAddress.Loopback, 0));

        await CollectAsync(
            port, () => Send(port, DatagramProcessorHarness.Export(), 1), until: () => !_sink.Received.IsEmpty);

        Assert.Equal([1], _sink.BatchSizes);
        Assert.Empty(_sink.Losses);
    }

    [KernelDropsFact]
    public async Task Kernel_drops_are_counted_and_noted()
    {
        using var port = UdpPort.Open(new IPEndPoint(IPAddress.Loopback, 0), bufferBytes: 16 << 10);
        Send(port, Thirty, 200);

        var report = await CollectAsync(port, () => { }, until: () => !_sink.Losses.IsEmpty);

        Assert.InRange(report.Datagrams, 1, 100);
        Assert.Equal(200 - report.Datagrams, report.Ports.Single().KernelDrops);
        Assert.Equal([(200 - report.Datagrams) / 200.0], _sink.Losses);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_datagram_allocates_nothing(bool isPortable)
    {
        using var port = UdpPort.Open(new IPEndPoint(IPAddress.Loopback, 0));
        var (reader, processor) = (ReaderOf(isPortable), new DatagramProcessor(new(), _sink));
        using var client = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        _sink.IsFull = true;
        var number = 0;

        var allocated = Allocation.BytesOf(() => reader.Read(port, processor), prepare: () =>
        {
            for (var count = 0; count < 20; count++)
            {
                client.Send(Numbered(Thirty, number), port.EndPoint);
                client.Send(Numbered(DatagramProcessorHarness.Export(), number++), port.EndPoint);
            }
        });

        Assert.Equal((0, Allocation.Rounds * 20 * 31), (allocated, processor.Report().Records));
    }

    private static IDatagramReader ReaderOf(bool isPortable) => isPortable || !LinuxDatagramReader.IsSupported
        ? new PortableDatagramReader(TimeProvider.System)
        : new LinuxDatagramReader(TimeProvider.System);

    private static bool HasIpv6()
    {
        try
        {
            UdpPort.Open(new IPEndPoint(IPAddress.IPv6Loopback, 0)).Dispose();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static void Send(UdpPort port, byte[] datagram, int times)
    {
        using var client = new UdpClient(new IPEndPoint(port.EndPoint.Address, 0));
        for (var count = 0; count < times; count++)
        {
            client.Send(Numbered(datagram, count), port.EndPoint);
        }
    }

    private async Task<CollectorReport> CollectAsync(UdpPort port, Action act, Func<bool> until)
    {
        var collector = new LiveCollector(new(), _sink, TimeProvider.System);
        using var stop = new CancellationTokenSource(TimeLimit);
        var running = collector.RunAsync([port], stop.Token);
        act();
        while (!until())
        {
            await Task.Delay(10, stop.Token);
        }

        await stop.CancelAsync();
        await running;
        return collector.Report();
    }

    private sealed class KernelDropsFactAttribute : FactAttribute
    {
        public KernelDropsFactAttribute()
        {
            using var port = UdpPort.Open(new IPEndPoint(IPAddress.Loopback, 0));
            Skip = port.Status().KernelDrops is null ? "This system does not count a socket's drops." : null;
        }
    }
}
