using Anomaly.Core;
using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.DatagramProcessorHarness;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class PartitionerTests
{
    private static readonly CollectorOptions ByGroup = Grouped(("homes", "100.64.0.0/16"), ("shop", "100.64.3.0/24"));

    [Theory]
    [InlineData(PartitionBy.None, "all all all")]
    [InlineData(PartitionBy.Exporter, "192.0.2.1 192.0.2.1 2001:db8::1")]
    [InlineData(PartitionBy.Interface, "192.0.2.1@4 192.0.2.1 2001:db8::1@4")]
    public void Partitions_are_named_after_their_place(PartitionBy by, string names)
    {
        var run = new DatagramProcessorHarness(new() { PartitionBy = by });

        run.Process(Export(TemplateField.Of(10, 4))).Process(Export())
            .Process(Export(TemplateField.Of(10, 4)), "2001:db8::1");

        Assert.Equal(names.Split(' '), run.Partitions);
    }

    [Theory]
    [InlineData("198.51.100.9", "100.64.3.7", "shop")]
    [InlineData("100.64.9.9", "198.51.100.9", "homes")]
    [InlineData("100.64.3.7", "100.64.9.9", "homes")]
    [InlineData("198.51.100.9", "203.0.113.1", "other")]
    public void The_narrowest_group_of_the_destination_comes_first(string source, string destination, string name)
    {
        var run = new DatagramProcessorHarness(ByGroup)
            .Process(Ipfix(IpfixFlows([TemplateField.Of(8, source), TemplateField.Of(12, destination)])));

        Assert.Equal([name], run.Partitions);
    }

    [Fact]
    public void Groups_can_change_while_a_batch_is_open()
    {
        var run = new DatagramProcessorHarness(ByGroup).Process(Export());

        run.Processor.ApplyRules(Grouped(("bank", "100.64.3.7/32")).Rules);

        Assert.Equal(["shop", "bank"], run.Process(ExportDatagrams.Numbered(Export(), 1)).Partitions);
    }

    [Fact]
    public void Partitions_beyond_the_limit_share_one()
    {
        var run = new DatagramProcessorHarness(new() { PartitionBy = PartitionBy.Interface, MaxPartitions = 2 });

        foreach (var (number, index) in new[] { 1, 2, 3, 4, 1 }.Index())
        {
            run.Process(ExportDatagrams.Numbered(Export(TemplateField.Of(10, index)), number));
        }

        Assert.Equal(["other", "other", "192.0.2.1@1", "192.0.2.1@1", "192.0.2.1@2"], run.Partitions);
        Assert.True(run.Processor.Report().HasTooManyPartitions);
    }

    [Fact]
    public void A_batch_from_a_file_is_split_alike()
    {
        var batch = FlowBatch.Rent();
        foreach (var destination in new[] { "100.64.3.7", "203.0.113.1", "100.64.3.8" })
        {
            batch.Add(new Flow { Destination = Address.Parse(destination) });
        }

        var parts = new Partitioner(ByGroup).Split(batch);

        Assert.Equal([("other", 1), ("shop", 2)], parts.Select(part => (part.Partition, part.Batch.Count)));
    }

    private static CollectorOptions Grouped(params (string Name, string Prefix)[] groups) => new()
    {
        PartitionBy = PartitionBy.Group,
        Rules = new()
        {
            Groups = groups.ToDictionary(each => each.Name, each => (IReadOnlyList<Prefix>)[Prefix.Parse(each.Prefix)]),
        },
    };
}
