using System.Runtime.Serialization;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>
/// All that is kept of one bin's flows. Summaries merge exactly: it makes no difference which node saw which flow.
/// </summary>
/// <param name="Bin">The bin's number.</param>
/// <param name="GroupFlows">Records in each hash group; exact.</param>
/// <param name="GroupBytes">Bytes in each hash group; exact.</param>
/// <param name="Packets">Packets in all of them; exact.</param>
/// <param name="Records">The number of records whose first bin this is, so that each record is counted once.</param>
/// <param name="HasEndedFlows">
/// Whether any record ended in the bin, which shows that the exporter was reporting.
/// </param>
/// <param name="Samples">One for each shard.</param>
public sealed record BinSummary(
    long Bin,
    double[] GroupFlows,
    double[] GroupBytes,
    double Packets,
    long Records,
    bool HasEndedFlows,
    ShardSample[] Samples)
{
    /// <summary>Whether it is known to lack input.</summary>
    public bool IsDamaged { get; init; }

    /// <summary>The records that the host groups count, by group and view.</summary>
    internal GroupSample[] Groups { get; init; } = [];

    /// <summary>
    /// Set in place of <see cref="Groups"/> when the groups run elsewhere: the largest transfers that have a reply.
    /// </summary>
    [IgnoreDataMember]
    internal AddressPair[]? AnsweredTransfers { get; init; }

    /// <summary>An empty summary that marks a bin as damaged when it is merged into it.</summary>
    public static BinSummary Lost(long bin) => new OpenBin(bin, BinWidth.OneMinute).Close() with { IsDamaged = true };

    public int CountSampled() => Samples.Sum(sample => sample.Entries.Length);

    /// <summary>Both must be of the same bin, and of different records.</summary>
    public BinSummary Merge(BinSummary other) => new(
        Bin,
        [.. GroupFlows.Zip(other.GroupFlows, (one, two) => one + two)],
        [.. GroupBytes.Zip(other.GroupBytes, (one, two) => one + two)],
        Packets + other.Packets,
        Records + other.Records,
        HasEndedFlows || other.HasEndedFlows,
        [.. Samples.Zip(other.Samples, (one, two) => one.Merge(two, OpenBin.SampleSize))])
    {
        IsDamaged = IsDamaged || other.IsDamaged,
        Groups = GroupSample.Merge(Groups.Concat(other.Groups)),
    };

    internal int CountGroupRecords() => Groups.Sum(sample => sample.Records.Count);

    /// <summary>
    /// Summaries that merge into this one, each small enough for a message. The first has the counters.
    /// </summary>
    internal IEnumerable<BinSummary> InParts() => GroupSample.InParts(Groups)
        .Select(groups => Lost(Bin) with { IsDamaged = IsDamaged, Groups = groups })
        .Prepend(this with { Groups = [] });

    /// <summary>The samples of all shards, each flow with the traffic that it stands for.</summary>
    internal SampledFlow[] Weigh(BinWidth width)
    {
        var flows = GC.AllocateUninitializedArray<SampledFlow>(CountSampled());
        var filled = 0;
        foreach (var sample in Samples)
        {
            sample.Weigh(width.StartOf(Bin), width.EndOf(Bin), flows.AsSpan(filled));
            filled += sample.Entries.Length;
        }

        return flows;
    }
}
