namespace Anomaly.Core;

/// <summary>Receives batches of flows. A call may block, which slows a file reader down (backpressure).</summary>
public interface IFlowSink
{
    /// <summary>Takes ownership of a batch that is not empty.</summary>
    void Accept(FlowBatch batch);
}

/// <summary>A sink that also receives the event-time watermark.</summary>
public interface IOrderedFlowSink : IFlowSink
{
    /// <summary>Guarantees that no later flow starts before <paramref name="watermark"/>.</summary>
    void Advance(long watermark);
}
