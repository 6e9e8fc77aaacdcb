using Anomaly.Core;
using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class InstalledNfdumpTests : IDisposable
{
    private const int RecordsPerDatagram = 30;
    private const int DatagramCount = 20;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("anomaly-nfdump-");

    public void Dispose() => _folder.Delete(recursive: true);

    [NfdumpTheory]
    [InlineData]
    [InlineData("-z")]
    [InlineData("-y")]
    [InlineData("-j")]
    public async Task Files_of_nfcapd_hold_what_was_sent_and_what_nfdump_prints(params string[] compression)
    {
        var random = new Random(3);
        var datagrams = Enumerable.Range(0, DatagramCount).Select(_ => SampledDatagram(random)).ToArray();
        await InstalledNfdump.Collect(_folder.FullName, compression, datagrams, DatagramCount * RecordsPerDatagram);

        var binary = ReadOutcome.Of(ReadOutcome.Files(_folder.FullName));
        var csv = ReadOutcome.Of(InstalledNfdump.Print("-R", _folder.FullName, "-o", "csv"));
        var bare = ReadOutcome.Of(InstalledNfdump.Print("-R", _folder.FullName, "-o", "csv", "-q"));
        var free = ReadOutcome.Of(
            InstalledNfdump.Print("-R", _folder.FullName, "-o", "fmt:%ts,%td,%pr,%sa,%da,%pkt,%byt"));
        var json = ReadOutcome.Of(InstalledNfdump.Print("-R", _folder.FullName, "-o", "json"));
        var text = ReadOutcome.Of(InstalledNfdump.Print("-R", _folder.FullName, "-o", "long", "-N"));

        var loopback = Address.Parse("127.0.0.1");
        var sent = ReadOutcome.Of(PcapBuilder.Of(datagrams)).Flows.Select(flow => flow with { Exporter = loopback });
        Assert.Equal(sent, binary.Flows);
        Assert.Equal(binary.Flows.Select(AsPrinted), csv.Flows.Select(AsPrinted));
        Assert.Equal(csv.Flows, bare.Flows);
        Assert.Equal(binary.Flows.Select(Extent), free.Flows.Select(Extent));
        Assert.Equal(binary.Flows.Select(flow => flow with { Sampling = 1 }), json.Flows);
        Assert.Equal(binary.Flows.Select(Extent), text.Flows.Select(Extent));
        Assert.All([binary, csv, bare, free, json, text], outcome => Assert.Empty(outcome.Report.Warnings));
    }

    [NfdumpTheory]
    [InlineData(9)]
    [InlineData(10)]
    public async Task An_ipv6_flow_keeps_the_rate_that_its_exporter_announced(int version)
    {
        TemplateField[] record =
        [
            new(Join(U16(27), U16(16)), Ip("2001:db8::1")),
            new(Join(U16(28), U16(16)), Ip("2001:db8:1::2")),
            TemplateField.Of(4, 17, 1), TemplateField.Of(2, 3), TemplateField.Of(1, 900), TemplateField.Of(152, Now, 8),
            TemplateField.Of(153, Now + 5, 8),
        ];
        TemplateField[] rate = [TemplateField.Of(version == 9 ? 1 : 149, 0), TemplateField.Of(34, 50)];
        byte[][] datagrams = version == 9
            ? [V9(V9Options(rate)), V9(V9Flows(record))]
            : [Ipfix(IpfixOptions(rate)), Ipfix(IpfixFlows(record))];
        await InstalledNfdump.Collect(_folder.FullName, [], datagrams, records: 1);

        var flow = Assert.Single(ReadOutcome.Of(ReadOutcome.Files(_folder.FullName)).Flows);

        Assert.Equal(("2001:db8::1", "2001:db8:1::2"), (flow.Source.ToString(), flow.Destination.ToString()));
        Assert.Equal((50u, 150, 45_000, Now), (flow.Sampling, flow.Packets, flow.Bytes, flow.Start));
    }

    private static (long, long, long) Extent(Flow flow) => (flow.Start, flow.End, flow.Packets);

    /// <summary>The CSV has no rate, and before 1.7.5 only whole seconds.</summary>
    private static Flow AsPrinted(Flow flow) =>
        flow with { Start = flow.Start / 1000, End = flow.End / 1000, Sampling = 1 };

    private static byte[] SampledDatagram(Random random)
    {
        var records = new byte[RecordsPerDatagram][];
        for (var index = 0; index < records.Length; index++)
        {
            records[index] = V5Record(Uptime - random.Next(2000, 9000), Uptime - random.Next(2000));
            random.NextBytes(records[index].AsSpan(2, 2));
        }

        return V5(Uptime, 0x4000 | 100, records);
    }
}
