using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>The counters and samples of a bin that still takes flows.</summary>
internal sealed class OpenBin(long number, BinWidth width, bool hasGroups = true)
{
    /// <summary>
    /// Over all shards, 16,384 flows a bin: traffic that is 0.2% of a link's flows is still seen 30 times.
    /// </summary>
    public const int SampleSize = 2048;

    // Doubles hold whole numbers exactly up to 2^53, so these sums do not depend on the order of flows.
    private readonly double[] _groupFlows = new double[FlowHash.Groups];
    private readonly double[] _groupBytes = new double[FlowHash.Groups];
    private readonly PrioritySample[] _samples =
        [.. Enumerable.Range(0, FlowHash.Shards).Select(_ => new PrioritySample(SampleSize))];

    private readonly HostGroupSplitter? _groups = hasGroups ? new(width.StartOf(number), width.EndOf(number)) : null;
    private double _packets;
    private bool _hasEndedFlows;

    public long Number => number;

    public long Start { get; } = width.StartOf(number);

    public long End { get; } = width.EndOf(number);

    /// <inheritdoc cref="BinSummary.Records"/>
    public long Records { get; set; }

    /// <summary>Adds the share of a flow that lies in this bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Flow flow, ulong tupleHash, ulong recordHash, double weight)
    {
        double packets = flow.Packets;
        double bytes = flow.Bytes;
        if (flow.Start < Start || flow.End > End)
        {
            packets = Spread.Between(flow.Packets, flow.Start, flow.End, Start, End);
            bytes = Spread.Between(flow.Bytes, flow.Start, flow.End, Start, End);
        }

        var group = FlowHash.GroupOf(tupleHash);
        _groupFlows[group] += weight;
        _groupBytes[group] += weight * bytes;
        _packets += weight * packets;
        _hasEndedFlows |= flow.End <= End && !flow.Has(FlowTraits.Unfinished);

        var size = PrioritySample.SizeOf(flow, packets, bytes);
        _samples[FlowHash.ShardOf(tupleHash)].Offer(flow, recordHash, size, weight);
        _groups?.Add(flow, recordHash, (float)weight);
    }

    public BinSummary Close()
    {
        var samples = Array.ConvertAll(_samples, sample => sample.Close());
        return new BinSummary(number, _groupFlows, _groupBytes, _packets, Records, _hasEndedFlows, samples)
        {
            Groups = _groups?.Close() ?? [],
        };
    }
}
