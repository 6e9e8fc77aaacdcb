namespace Anomaly.Host.Tests;

public sealed class ExportTests
{
    private static readonly string[] Link =
    [
        "simulate", "--duration", "3m", "--records-per-minute", "400",
        "--anomaly", "ddos,at=0s,length=2m,vector=dns-amplification",
        "--anomaly", "port-scan,at=1m,length=1m,probe=sctp",
        "--anomaly", "network-scan,at=1m,length=1m,probe=icmp",
    ];

    private static readonly string[] Ipv6Fragments = ["--anomaly", "dos,at=0s,length=1m,vector=fragments,family=ipv6"];

    [Theory]
    [InlineData("netflow-v9", "1")]
    [InlineData("netflow-v9", "4096")]
    [InlineData("ipfix", "1")]
    [InlineData("ipfix", "4096")]
    public async Task A_capture_of_templates_reads_back_as_the_same_records(string format, string sampling)
    {
        string[] link = [.. Link, .. Ipv6Fragments, "--sampling", sampling];

        var csv = await new InProcessCli().OutputAsync(link);

        Assert.Equal(FlowCsvRows.Lines(csv).Order(), FlowCsvRows.Lines(await ReadBackAsync(link, format)).Order());
    }

    [Fact]
    public async Task NetFlow_v5_reads_back_as_the_link_without_IPv6()
    {
        var csv = await new InProcessCli().OutputAsync([.. Link, "--ipv4-only"]);

        Assert.Equal(
            FlowCsvRows.Lines(csv).Order(), FlowCsvRows.Lines(await ReadBackAsync(Link, "netflow-v5")).Order());
    }

    [Fact]
    public async Task NetFlow_v5_splits_a_record_that_its_counters_cannot_hold()
    {
        string[] link =
        [
            "simulate", "--duration", "2m", "--ipv4-only", "--sampling", "1", "--records-per-minute", "5000",
            "--anomaly", "heavy-flow,at=0s,length=2m,share=100",
        ];

        var written = FlowCsvRows.Rows(await new InProcessCli().OutputAsync(link));
        var read = FlowCsvRows.Rows(await ReadBackAsync(link, "netflow-v5", warning: "counter may have wrapped"));

        Assert.True(read.Length > written.Length);
        Assert.Equal(Totals(written), Totals(read));
    }

    [Fact]
    public async Task Sflow_keeps_the_packets_and_bytes_of_every_conversation()
    {
        string[] link = [.. Link, .. Ipv6Fragments];

        var csv = await new InProcessCli().OutputAsync(link);

        Assert.Equal(Totals(FlowCsvRows.Rows(csv)), Totals(FlowCsvRows.Rows(await ReadBackAsync(link, "sflow"))));
    }

    /// <summary>By addresses, ports, protocol, AS numbers, sampling rate and exporter.</summary>
    private static List<(string, long, long)> Totals(string[][] rows) =>
    [
        .. rows.GroupBy(row => string.Join(',', [.. row[2..7], .. row[10..14]]))
            .Select(group => (group.Key, group.Sum(FlowCsvRows.Packets), group.Sum(FlowCsvRows.Bytes)))
            .Order(),
    ];

    /// <summary>A gap in the sequence numbers would be a warning, and so fail.</summary>
    private static async Task<string> ReadBackAsync(string[] link, string format, string? warning = null)
    {
        using var folder = new ScratchFolder();
        var cli = new InProcessCli();
        await cli.OutputAsync([.. link, "--export", format]);
        var path = folder.Write("link.pcap", cli.OutputBytes);
        var outcome = await new InProcessCli().RunAsync("flows", path, "--format", "csv");
        Assert.Equal(0, outcome.Status);
        Assert.All(
            outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries),
            line => Assert.True(warning is not null && line.Contains(warning, StringComparison.Ordinal), line));
        return outcome.Output;
    }
}
