using Anomaly.Core;
using Anomaly.Detectors.Igte;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Evaluation.Experiments.Igte;

/// <summary>One bin's row of the paper's RATM and of its RAFM. Bytes are as sampled, as the paper's are.</summary>
internal sealed record GroupRow(double[] Bytes, double[] Flows)
{
    public GroupEntropies Entropies => GroupEntropies.Of(Bytes, Flows);

    /// <summary>A copy with added flows. Each has its own 5-tuple, and so falls into a random group.</summary>
    public GroupRow With(long flows, double bytesEach, ulong seed)
    {
        var row = new GroupRow([.. Bytes], [.. Flows]);
        for (long flow = 0; flow < flows; flow++)
        {
            var group = FlowHash.GroupOf(StableHash.Combine(seed, (ulong)flow));
            row.Bytes[group] += bytesEach;
            row.Flows[group]++;
        }

        return row;
    }
}

/// <summary>Sums flows by bin and hash group.</summary>
/// <param name="isRecordPerPacket">Whether each sampled packet counts as a record, as it does in sFlow.</param>
internal sealed class GroupMatrices(BinWidth width, bool isRecordPerPacket) : IFlowSink
{
    private readonly Dictionary<long, GroupRow> _rows = [];

    /// <summary>Omits the first and the last bin, which the input may cover only in part.</summary>
    public GroupRow[] Rows => [.. _rows.OrderBy(row => row.Key).Skip(1).SkipLast(1).Select(row => row.Value)];

    public void Accept(FlowBatch batch)
    {
        foreach (ref readonly var flow in batch.Flows)
        {
            Add(flow);
        }

        batch.Release();
    }

    /// <summary>A record belongs to the bin in which it ends, as in a collector's five-minute files.</summary>
    public void Add(in Flow flow)
    {
        var bin = width.BinOf(flow.End);
        if (!_rows.TryGetValue(bin, out var row))
        {
            _rows[bin] = row = new GroupRow(new double[FlowHash.Groups], new double[FlowHash.Groups]);
        }

        var group = FlowHash.GroupOf(FlowHash.OfTuple(flow));
        row.Bytes[group] += (double)flow.Bytes / flow.Sampling;
        row.Flows[group] += isRecordPerPacket ? (double)flow.Packets / flow.Sampling : 1;
    }
}
