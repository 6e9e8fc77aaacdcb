using Anomaly.Core;
using Anomaly.Ingest;

namespace Anomaly.Evaluation.Experiments.Admire;

/// <summary>Keeps the flows of the earliest non-empty periods. The flows may arrive in any order.</summary>
internal sealed class EarliestPeriodsSink(BinWidth length, int count) : IFlowSink
{
    private const int MaxFlows = 3_000_000;

    private int _flows;

    public SortedList<long, List<Flow>> FlowsByStart { get; } = [];

    public void Accept(FlowBatch batch)
    {
        foreach (ref readonly var flow in batch.Flows)
        {
            Add(flow);
        }

        batch.Release();
        if (_flows > MaxFlows)
        {
            throw new InputException($"the experiment holds its flows in memory: give it at most {MaxFlows}");
        }
    }

    private void Add(in Flow flow)
    {
        var start = length.StartOf(length.BinOf(flow.Start));
        if (!FlowsByStart.TryGetValue(start, out var flows))
        {
            FlowsByStart[start] = flows = [];
        }

        flows.Add(flow);
        _flows++;
        if (FlowsByStart.Count > count)
        {
            _flows -= FlowsByStart.GetValueAtIndex(count).Count;
            FlowsByStart.RemoveAt(count);
        }
    }
}
