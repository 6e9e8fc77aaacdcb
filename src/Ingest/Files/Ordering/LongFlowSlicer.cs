using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Splits a long flow at multiples of the window. The counts of the slices add up to those of the flow.
/// </summary>
internal struct LongFlowSlicer(Flow whole)
{
    private long _from = whole.Start;

    public bool TryTake(out Flow slice)
    {
        var from = _from;
        var to = Math.Min(whole.End, ((from / TimeOrder.Window) + 1) * TimeOrder.Window);
        slice = whole with
        {
            Start = from,
            End = to,
            Packets = Spread.Between(whole.Packets, whole.Start, whole.End, from, to),
            Bytes = Spread.Between(whole.Bytes, whole.Start, whole.End, from, to),
        };
        slice.Traits |= from > whole.Start ? FlowTraits.Resumed : FlowTraits.None;
        slice.Traits |= to < whole.End ? FlowTraits.Unfinished : FlowTraits.None;
        _from = to;
        return from < to;
    }
}
