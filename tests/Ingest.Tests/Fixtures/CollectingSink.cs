using Anomaly.Core;

namespace Anomaly.Ingest.Tests;

/// <summary>Keeps every flow, and checks that the reader follows the contract of the sink interfaces.</summary>
internal sealed class CollectingSink : IOrderedFlowSink
{
    public List<Flow> Flows { get; } = [];

    public List<long> Watermarks { get; } = [];

    public void Accept(FlowBatch batch)
    {
        Assert.NotEqual(0, batch.Count);
        foreach (ref readonly var flow in batch.Flows)
        {
            Assert.True(flow.Start >= Watermarks.LastOrDefault() && flow.End >= flow.Start && flow.Sampling >= 1);
            Assert.True(flow is { Packets: >= 0 and <= Flow.MaxCount, Bytes: >= 0 and <= Flow.MaxCount });
            Flows.Add(flow);
        }

        batch.Release();
    }

    public void Advance(long watermark)
    {
        Assert.True(watermark >= Watermarks.LastOrDefault());
        Watermarks.Add(watermark);
    }
}
