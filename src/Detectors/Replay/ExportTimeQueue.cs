using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Replay;

/// <summary>
/// Holds replayed records until the second in which they end, the earliest time at which an exporter could send them.
/// Their output order does not depend on their order in the file.
/// </summary>
internal sealed class ExportTimeQueue
{
    /// <summary>About 400 MB. Above it, the oldest seconds are released before they are known to be complete.</summary>
    private const int MostRecords = 4_000_000;

    private readonly SortedDictionary<long, List<Flow>> _bySecond = [];
    private readonly Dictionary<long, List<Flow>> _index = [];
    private int _count;

    public void Add(ReadOnlySpan<Flow> flows)
    {
        foreach (ref readonly var flow in flows)
        {
            ref var second = ref CollectionsMarshal.GetValueRefOrAddDefault(_index, flow.End / 1000, out _);
            (second ??= _bySecond[flow.End / 1000] = []).Add(flow);
        }

        _count += flows.Length;
    }

    /// <summary>Takes the records of the oldest second, if it is over by this time.</summary>
    /// <param name="end">When that second ends.</param>
    public bool TryTake(long time, out long end, out Flow[] flows)
    {
        var (second, held) = _bySecond.FirstOrDefault();
        (end, flows) = ((second + 1) * 1000, []);
        if (held is null || (end > time && _count <= MostRecords))
        {
            return false;
        }

        _bySecond.Remove(second);
        _index.Remove(second);
        _count -= held.Count;
        var order = Enumerable.Range(0, held.Count).ToArray();
        Array.Sort([.. held.Select(flow => FlowHash.OfRecord(FlowHash.OfTuple(flow), flow))], order);
        flows = Array.ConvertAll(order, index => held[index]);
        return true;
    }
}
