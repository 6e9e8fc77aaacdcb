using Anomaly.Core;
using Anomaly.EndToEnd.Tests.Service;
using Anomaly.Ingest.Tests;

namespace Anomaly.EndToEnd.Tests.Collecting;

public sealed class SoftflowdServiceTests
{
    private const int Sources = 1000;
    private const int Seconds = 5;

    [TheoryWith("softflowd", "nfcapd", "nfdump")]
    [InlineData("5", "netflow-v5")]
    [InlineData("9", "netflow-v9")]
    [InlineData("10", "ipfix")]
    public async Task A_flood_that_softflowd_exports_is_collected_whole_and_reported(string version, string protocol)
    {
        using var folder = new ScratchFolder();
        await using var service = await new RunningService("--networks", "192.0.2.0/24", "--sampling", "1000")
            .StartAsync();
        folder.Write("flood.pcap", SynFloodUntilNow());

        using var softflowd = new ExternalProcess(
            "softflowd", folder.Root, "-d", "-r", "flood.pcap", "-n", $"127.0.0.1:{service.FlowPort}", "-v", version,
            "-A", "milli", "-p", "pid", "-c", "none");
        await softflowd.OutputAsync();

        await service.UntilAsync("the incident", async () =>
        {
            var found = await service.GetAsync("/api/v1/incidents?kind=ddos&target=192.0.2.2");
            return found.GetProperty("incidents").GetArrayLength() > 0;
        });
        var status = await service.StatusAtAsync("records", Sources);
        var exporter = status.OnlyExporter();
        Assert.Equal((Sources, 0), (status.Count("records"), status.Count("dropped")));
        Assert.Equal((protocol, 1000), (exporter.GetProperty("protocol").GetString(), exporter.Count("sampling")));
        Assert.Equal((0, 0), (exporter.Count("lost_records"), exporter.Count("lost_datagrams")));
        Assert.Empty(status.GetProperty("skipped").EnumerateObject());
    }

    private static byte[] SynFloodUntilNow()
    {
        var frames = Enumerable.Range(0, Sources).Select(index =>
        {
            var syn = PcapBuilder.Tcp((int)TcpControl.Syn, 1024 + index);
            var packet = PcapBuilder.Ipv4(syn, $"198.18.{index / 250}.{1 + (index % 250)}", IpProtocol.Tcp);
            return (
                index * Seconds * 1000L / Sources,
                BigEndianBytes.Join(new byte[12], BigEndianBytes.U16(0x0800), packet));
        });
        return new PcapBuilder { Seconds = DateTimeOffset.UtcNow.ToUnixTimeSeconds() - Seconds }
            .WithTimedFrames(frames);
    }
}
