using Anomaly.EndToEnd.Tests.Service;
using Anomaly.Ingest.Tests;
using static Anomaly.Ingest.Tests.ExportDatagrams;
using static Anomaly.Ingest.Tests.TemplateField;

namespace Anomaly.EndToEnd.Tests.Collecting;

public sealed class RouterStatusTests
{
    [Fact]
    public async Task The_status_names_the_router_its_interfaces_and_its_faulty_rate()
    {
        using var folder = new ScratchFolder();
        var routers = folder.Write(
            "routers.csv", "router,interface,name,capacity\n127.0.0.1,,edge-1,\n127.0.0.1,7,,2.5G\n");
        await using var service = await new RunningService("--routers", routers).StartAsync();
        var names = IpfixOptions([Of(10, 7), Variable(82, 3), Of(83, "to transit\0\0"u8.ToArray())]);

        service.Export(Ipfix(names, IpfixFlows([.. Endpoints, Of(2, 3), Of(34, 1 << 24)])));

        await service.UntilLoggedAsync("Exporter 127.0.0.1 states the sampling rate 16777216");
        var exporter = (await service.StatusAtAsync("records", 1)).OnlyExporter();
        Assert.Equal("edge-1", exporter.GetProperty("name").GetString());
        Assert.Equal(
            """[{"index":7,"name":"xxx","description":"to transit","capacity_bps":2500000000}]""",
            exporter.GetProperty("interfaces").GetRawText());
    }

    [Fact]
    public async Task The_history_trains_the_partitions_of_its_interfaces()
    {
        using var folder = new ScratchFolder();
        var frames = Enumerable.Range(0, 10).Select(minute => PcapBuilder.Frame(Ipfix(IpfixFlows(
            [.. Endpoints, Of(2, 3), Of(10, 7 + (minute % 2)), Of(153, Now + (minute * 60_000), 8)]))));
        var history = folder.Write("history.pcap", new PcapBuilder().WithFrames([.. frames]));
        await using var service =
            await new RunningService("--history", history, "--partition-by", "interface").StartAsync();

        async Task<string[]> NamesAsync() =>
        [
            .. (await service.StatusAsync("partitions")).EnumerateArray()
                .Select(partition => partition.GetProperty("name").GetString()!)
                .Order(),
        ];

        await service.UntilAsync("two partitions", async () => (await NamesAsync()).Length >= 2);
        Assert.Equal(["192.0.2.1@7", "192.0.2.1@8"], await NamesAsync());
    }

    [Theory]
    [InlineData("edge,,a,", "the router 'edge' is not an IP address")]
    [InlineData("192.0.2.1,xe-0,a,", "the interface 'xe-0' is not an SNMP index")]
    [InlineData("192.0.2.1,7,a,100", "the capacity '100' is not a rate with its unit")]
    [InlineData("192.0.2.1,,a,1G", "a capacity needs an interface")]
    [InlineData("192.0.2.1,7,a,\n192.0.2.1,7,b,", "interface 7 of router 192.0.2.1 is listed twice")]
    public async Task A_faulty_routers_file_is_refused_with_its_cause(string rows, string cause)
    {
        using var folder = new ScratchFolder();
        var routers = folder.Write("routers.csv", $"router,interface,name,capacity\n{rows}\n");

        var outcome = await new AnomalyProcess("flows", SampleFixture.FlowsPath, "--routers", routers).RunAsync();

        Assert.Equal(1, outcome.Status);
        Assert.Contains(cause, outcome.Error);
    }
}
