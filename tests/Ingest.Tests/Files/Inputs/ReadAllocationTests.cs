using System.Text;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

// Alone, because a test that takes a batch from the shared pool would make this one allocate another.
[CollectionDefinition(nameof(ReadAllocationTests), DisableParallelization = true)]
[Collection(nameof(ReadAllocationTests))]
public sealed class ReadAllocationTests
{
    private const int FlowsPerDatagram = 20;

    [Theory]
    [InlineData("v5")]
    [InlineData("v9")]
    [InlineData("ipfix")]
    [InlineData("csv")]
    [InlineData("zeek")]
    public void More_flows_allocate_no_more_memory(string format)
    {
        var few = Build(format, 20_000);
        var many = Build(format, 40_000);

        var extra = BytesAllocatedBy(many, 40_000) - BytesAllocatedBy(few, 20_000);

        // One object for each datagram would be three times this. A table needs a task, and a wait, for each 64 KB.
        Assert.True(extra < 8000, $"20,000 more flows allocated {extra} bytes");
    }

    private static long BytesAllocatedBy(byte[] input, int flows) => Allocation.BytesOf(() =>
    {
        var report = ReadOutcome.Piped(input)
            .Read(new CallbackSink(() => { }), new ReadOptions(), CancellationToken.None);
        Assert.Equal(flows, report.Records);
    });

    private static byte[] Build(string format, int flows)
    {
        const string CsvRow = "2026-03-02T14:02:07.120Z,10.0.0.1,2001:db8::1,udp,3\n";
        const string ZeekRow = "1.5 C 10.0.0.1 1 10.0.0.2 2 tcp 0.25 SF ShAdF 1 40 1 40";
        return format switch
        {
            "csv" => Encoding.UTF8.GetBytes(
                "start,src_ip,dst_ip,protocol,bytes\n" + string.Concat(Enumerable.Repeat(CsvRow, flows))),
            "zeek" => Encoding.UTF8.GetBytes(SampleInputs.Zeek(Enumerable.Repeat(ZeekRow, flows))),
            _ => PcapBuilder.Of([.. Repeated(BuildDatagram(format), flows / FlowsPerDatagram)]),
        };
    }

    // Each datagram repeats its templates and options.
    private static byte[] BuildDatagram(string format)
    {
        TemplateField[] plain =
        [
            .. TemplateField.Endpoints, TemplateField.Of(1, 40), TemplateField.Of(22, 1), TemplateField.Of(21, 2),
            TemplateField.Of(48, 1),
        ];
        TemplateField[] biflow =
        [
            .. TemplateField.Endpoints, TemplateField.Variable(96, 3), TemplateField.Enterprise(29305, 1, 7),
            TemplateField.Of(153, Now, 8),
        ];
        var options = V9Options([TemplateField.Of(1, 0), TemplateField.Of(48, 1), TemplateField.Of(50, 10)]);
        return format switch
        {
            "v5" => V5(Uptime, 0, [.. Enumerable.Repeat(V5Record(1, 2), FlowsPerDatagram)]),
            "v9" => V9(options, V9Flows([.. Enumerable.Repeat(plain, FlowsPerDatagram)])),
            _ => Ipfix(IpfixFlows([.. Enumerable.Repeat(biflow, FlowsPerDatagram)])),
        };
    }
}
