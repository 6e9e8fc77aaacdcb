using Anomaly.Core;
using static Anomaly.Ingest.Tests.SampleInputs;

namespace Anomaly.Ingest.Tests;

public sealed class TimeOrderStreamingTests
{
    private static readonly int[] FirstBatch = [.. Enumerable.Repeat(1000, FlowBatch.Capacity)];

    private readonly CollectingSink _sink = new();

    [Fact]
    public void The_watermark_trails_the_latest_start_by_the_window()
    {
        var report = TryStream(Csv([.. FirstBatch, 700, 1100, 900]));

        Assert.Equal(FlowBatch.Capacity + 3, report?.Records);
        Assert.Equal([700_000, 800_000], _sink.Watermarks);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50_000)]
    public void A_flow_before_the_watermark_ends_the_attempt(int flowsAfterIt)
    {
        Assert.Null(TryStream(Csv([.. FirstBatch, 699, .. Enumerable.Repeat(1000, flowsAfterIt)])));
        Assert.Equal(FlowBatch.Capacity, _sink.Flows.Count);
    }

    [Theory]
    [InlineData("1300", true)]
    [InlineData("1300.001", false)]
    public void A_flow_may_last_as_long_as_the_window(string end, bool streams) =>
        Assert.Equal(streams, TryStream($"start,end,src_ip,dst_ip\n1000,{end},::1,::2\n") is not null);

    [Fact]
    public void Cancellation_is_not_taken_for_disorder()
    {
        using var cancellation = new CancellationTokenSource();
        var inputs = ReadOutcome.Piped(Csv(Enumerable.Range(0, 50_000)));

        Assert.Throws<OperationCanceledException>(
            () => TimeOrder.TryStream(inputs, new CallbackSink(cancellation.Cancel), new(), cancellation.Token));
    }

    private ReadReport? TryStream(string text) => TimeOrder.TryStream(ReadOutcome.Piped(text), _sink, new(), default);
}
