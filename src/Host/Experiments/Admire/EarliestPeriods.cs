using Anomaly.Core;
using Anomaly.Ingest;

namespace Anomaly.Host.Experiments;

/// <summary>Keeps the flows of the first few periods in which any began, in whatever order they come.</summary>
internal sealed class EarliestPeriods(BinWidth length, int count) : IFlowSink
{
    private const int MostFlows = 3_000_000;

    private int _flows;

    public SortedList<long, List<Flow>> FlowsByStart { get; } = [];

    public void Accept(FlowBatch batch)
    {
        foreach (ref readonly var flow in batch.Flows)
        {
            Add(flow);
        }

        batch.Release();
        if (_flows > MostFlows)
        {
            throw new InputException($"the experiment holds its flows in memory: give it at most {MostFlows}");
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
