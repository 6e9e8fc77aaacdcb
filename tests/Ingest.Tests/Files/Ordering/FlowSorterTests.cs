using Anomaly.Core;
using static Anomaly.Ingest.Tests.SampleInputs;

namespace Anomaly.Ingest.Tests;

public sealed class FlowSorterTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly CollectingSink _sink = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(10_000, 50)]
    [InlineData(10_000, int.MaxValue)]
    [InlineData(2500, 50)]
    [InlineData(999, int.MaxValue)]
    [InlineData(7, 50)]
    public void The_sort_is_stable_whether_or_not_it_spills(int runLength, int distinctTimes)
    {
        var random = new Random(3);
        var table = Csv(Enumerable.Range(0, 5000).Select(_ => random.Next(distinctTimes)));

        SortInRuns(table, runLength, _folder.Root);

        Assert.Equal(ReadOutcome.Of(table).Flows.OrderBy(flow => flow.Start), _sink.Flows);
        Assert.Equal(_sink.Flows.Chunk(FlowBatch.Capacity).Select(batch => batch[^1].Start), _sink.Watermarks);
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void Files_are_merged_by_time()
    {
        var inputs = ReadOutcome.Files(_folder.Write("a", Csv(1, 5000)), _folder.Write("b", Csv(9000, 2)));

        var report = TimeOrder.Sort(inputs, _sink, new(), sliceLongFlows: false, default);

        Assert.Equal([1, 2, 5000, 9000], _sink.Flows.Select(flow => flow.Start / 1000));
        Assert.Equal(4, report.Records);
    }

    [Fact]
    public void No_flows_give_no_batches()
    {
        Assert.Equal(0, TimeOrder.Sort(ReadOutcome.Piped(Csv()), _sink, new(), sliceLongFlows: true, default).Records);
        Assert.Empty(_sink.Watermarks);
    }

    [Fact]
    public void Only_flows_longer_than_the_window_are_sliced_and_their_counts_add_up()
    {
        var inputs = ReadOutcome.Piped(
            "start,end,src_ip,dst_ip,packets,bytes\n200,900,::1,::2,3,700\n250,550,::1,::2,5,9");

        var report = TimeOrder.Sort(inputs, _sink, new(), sliceLongFlows: true, default);

        Assert.Equal(
            [
                (200, 300, 0, 100, FlowTraits.Unfinished),
                (250, 550, 5, 9, FlowTraits.None),
                (300, 600, 1, 300, FlowTraits.Resumed | FlowTraits.Unfinished),
                (600, 900, 2, 300, FlowTraits.Resumed),
            ],
            _sink.Flows.Select(Summarise));
        Assert.Equal(2, report.Records);

        static (long, long, long, long, FlowTraits) Summarise(Flow flow) =>
            (flow.Start / 1000, flow.End / 1000, flow.Packets, flow.Bytes, flow.Traits ^ FlowTraits.HasCounts);
    }

    [Fact]
    public void Long_flows_stay_whole_unless_slices_are_asked_for()
    {
        var inputs = ReadOutcome.Piped("start,end,src_ip,dst_ip\n200,900,::1,::2");

        TimeOrder.Sort(inputs, _sink, new(), sliceLongFlows: false, default);

        Assert.Equal(900_000, Assert.Single(_sink.Flows).End);
    }

    [Fact]
    public void An_unusable_temporary_folder_is_named()
    {
        var missing = _folder.PathOf("missing");

        var refusal = Assert.Throws<InputException>(() => SortInRuns(Csv(3, 2, 1), runLength: 2, missing));

        Assert.StartsWith($"cannot sort the input in the temporary folder {missing}", refusal.Message);
    }

    private void SortInRuns(string table, int runLength, string spillFolder)
    {
        using var sorter = new FlowSorter(sliceLongFlows: false, runLength, spillFolder, default);
        ReadOutcome.Piped(table).Read(sorter, new(), default);
        sorter.Drain(_sink);
    }
}
