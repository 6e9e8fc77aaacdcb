using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Records that wait for the second in which the router sends them.</summary>
internal sealed class RouterExportQueue
{
    private readonly Dictionary<long, List<Flow>> _bySecond = [];
    private readonly Stack<List<Flow>> _spareLists = [];

    public int Count { get; private set; }

    public void Add(in Flow flow, long exportTime)
    {
        var second = exportTime / Period.Second;
        if (!_bySecond.TryGetValue(second, out var flows))
        {
            flows = _spareLists.TryPop(out var spare) ? spare : [];
            _bySecond.Add(second, flows);
        }

        flows.Add(flow);
        Count++;
    }

    /// <summary>Removes and yields the records of the second that holds <paramref name="time"/>.</summary>
    public IEnumerable<Flow> Take(long time)
    {
        if (!_bySecond.Remove(time / Period.Second, out var flows))
        {
            yield break;
        }

        foreach (var flow in flows)
        {
            yield return flow;
        }

        Count -= flows.Count;
        flows.Clear();
        _spareLists.Push(flows);
    }
}
