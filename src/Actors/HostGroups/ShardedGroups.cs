using Akka.Actor;
using Anomaly.Actors.Nodes;
using Anomaly.Actors.Serialization;
using Anomaly.Core;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Summaries;
using MessagePack;

namespace Anomaly.Actors.HostGroups;

/// <summary>A partition's way to its ranges of host groups, on whatever nodes they run. One round at a time.</summary>
/// <remarks>
/// A round takes two steps. First each range gathers its records and tells which of the link's largest transfers have
/// a reply, because the rules of all ranges depend on that share. Then each range evaluates its records.
/// </remarks>
internal sealed class ShardedGroups(string partition, IActorRef ranges, BinWidth width, CancellationToken stop)
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(3);

    /// <summary>Longer than it takes to move the ranges of a lost node. Then the round goes on without them.</summary>
    private static readonly TimeSpan RangeTimeout = TimeSpan.FromSeconds(60);

    private readonly RangeId[] _ids =
        [.. Enumerable.Range(0, HostGroupRange.Ranges).Select(number => new RangeId(partition, number))];

    private RoundSources _sources = new(0, 0, []);

    public void Wake() => Array.ForEach(_ids, id => ranges.Tell(new WakeRange(id), ActorRefs.NoSender));

    /// <param name="bins">At least one.</param>
    /// <param name="members">The nodes that have records of these bins.</param>
    /// <returns>The bins with their answered transfers; damaged if a range lacks records.</returns>
    public async Task<BinSummary[]> GatherAsync(BinSummary[] bins, string[] members)
    {
        _sources = new RoundSources(width.StartOf(bins[0].Bin), width.EndOf(bins[^1].Bin), members);
        var transfers = bins.SelectMany(TransfersIn).ToLookup(pair => HostGroupRange.NumberOf(pair.GroupOfReply()));
        var replies = await Task.WhenAll(_ids.Select(id => RepeatAsync(() => ActorRequests.AskOrNull<RecordsGathered>(
            ranges, new GatherRecords(id, _sources, [.. transfers[id.Number]]), RequestTimeout, stop))));
        AddressPair[] answered = [.. replies.SelectMany(reply => reply?.Answered ?? [])];
        var isWhole = Array.TrueForAll(replies, reply => reply?.IsWhole == true);
        return Array.ConvertAll(
            bins, bin => bin with { AnsweredTransfers = answered, IsDamaged = bin.IsDamaged || !isWhole });
    }

    /// <summary>Evaluates the bins that were gathered last, and returns the report of all groups for each.</summary>
    public async Task<GroupReport[]> EvaluateAsync(GroupBin[] bins, bool savesModels)
    {
        if (bins.Length == 0)
        {
            return [];
        }

        var byRange = await Task.WhenAll(_ids.Select(id =>
            RepeatAsync(() => TryEvaluateAsync(new EvaluateRange(id, _sources, bins, savesModels, Part: 0)))));
        return
        [
            .. bins.Select((_, index) =>
                GroupReport.Concat(Array.ConvertAll(byRange, reports => reports?[index] ?? GroupReport.Empty))),
        ];
    }

    private IEnumerable<AddressPair> TransfersIn(BinSummary bin) => InputProfiler.LargestTransfers(bin.Weigh(width))
        .Select(each => new AddressPair(width.StartOf(bin.Bin), each.Flow.Source, each.Flow.Destination));

    private async Task<GroupReport[]?> TryEvaluateAsync(EvaluateRange request)
    {
        using var bytes = new MemoryStream();
        ulong? hash = null;
        for (var part = 0; ; part++)
        {
            switch (await ActorRequests.AskOrNull<object>(ranges, request with { Part = part }, RequestTimeout, stop))
            {
                case RangeReports local:
                    return local.Joined();
                case RangeReportsPart remote when (hash ??= remote.Hash) == remote.Hash:
                    await bytes.WriteAsync(remote.Bytes);
                    if (remote.IsLast)
                    {
                        return MessagePackSerializer
                            .Deserialize<RangeReports>(bytes.ToArray(), MessagePackSetup.WireOptions).Joined();
                    }

                    break;
                default:
                    return null;
            }
        }
    }

    private async Task<T?> RepeatAsync<T>(Func<Task<T?>> request)
        where T : class
    {
        for (var waited = TimeSpan.Zero; waited < RangeTimeout && !stop.IsCancellationRequested;)
        {
            if (await request() is { } reply)
            {
                return reply;
            }

            waited += RequestTimeout;
        }

        return null;
    }
}
