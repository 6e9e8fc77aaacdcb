using System.Diagnostics;
using Anomaly.Actors.Detection;
using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Nodes;

namespace Anomaly.Actors.Live;

/// <summary>
/// Fetches a partition's closed bins from every node, one round at a time. Nodes send bins only on request, so a slow
/// partition fills their bounded closed-bin buffers, and never a mailbox or a connection.
/// </summary>
/// <param name="groups">Null for a partition without host groups.</param>
internal sealed class BinFetcher(string partition, IServiceNode node, LiveClock clock, ShardedGroups? groups)
    : IDisposable
{
    private static readonly TimeSpan PollIntervalWhenDue = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PollIntervalWhenIdle = TimeSpan.FromSeconds(1);

    private readonly BinMerger _merger = new();
    private readonly SemaphoreSlim _wakeUps = new(0);
    private readonly Stopwatch _blockedFor = new();
    private bool _mayHaveBins = true;

    private bool IsDue => _merger.HasBins || clock.FirstOpen > _merger.FirstOpen;

    /// <summary>Signals that a node has closed bins. Only one thread may call it.</summary>
    public void Wake()
    {
        if (_wakeUps.CurrentCount == 0)
        {
            _wakeUps.Release();
        }
    }

    /// <summary>Waits for the next round. If it is cancelled, it returns a round without bins.</summary>
    public async Task<DetectionRound> NextAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            if ((_mayHaveBins || IsDue || clock.Options.IsReplay) && await TryFetchRoundAsync(stop) is { } round)
            {
                return round;
            }

            var woken = _wakeUps.WaitAsync(IsDue ? PollIntervalWhenDue : PollIntervalWhenIdle, stop);
            await ((Task)woken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _mayHaveBins = woken is { IsCompletedSuccessfully: true, Result: true };
        }

        return new DetectionRound([], new Watermark(_merger.FirstOpen));
    }

    /// <summary>Tells every node that the latest round was evaluated.</summary>
    public void Acknowledge()
    {
        foreach (var (member, heardBefore) in _merger.ReceivedByMember())
        {
            node.Tell(member, new BinsEvaluated(partition, _merger.FirstOpen, heardBefore));
        }
    }

    public void Dispose() => _wakeUps.Dispose();

    private async Task<DetectionRound?> TryFetchRoundAsync(CancellationToken stop)
    {
        _merger.UpdateMembers(node.Members, clock.NextBin);
        var requests = _merger.NextRequests();
        var answers = Task.WhenAll(
            requests.Select(each => node.AskAsync<FetchedBins>(each.Member, new FetchBins(partition, each.From))));
        await ((Task)answers).WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (stop.IsCancellationRequested)
        {
            return null;
        }

        foreach (var (request, reply) in requests.Zip(await answers).Where(each => each.Second is not null))
        {
            _merger.Add(request.Member, reply!);
        }

        LimitWaiting();
        if (_merger.TryClose() is not { } bins)
        {
            return null;
        }

        _blockedFor.Reset();
        _mayHaveBins = true;
        if (groups is not null && bins.Length > 0)
        {
            bins = await groups.GatherAsync(bins, _merger.SendersSince(bins[0].Bin));
        }

        // When the last node leaves, its open bins close early, so the clock may not have reached their end.
        var quietUntil = clock.Width.StartOf(Math.Min(_merger.FirstOpen, clock.FirstOpen ?? long.MaxValue));
        return new DetectionRound(bins, new Watermark(_merger.FirstOpen) { IsCharted = true, QuietUntil = quietUntil });
    }

    private void LimitWaiting()
    {
        if (!_merger.IsBlocked)
        {
            _blockedFor.Reset();
        }
        else if (_blockedFor.Elapsed < clock.Options.LaggingNodeTimeout)
        {
            _blockedFor.Start();
        }
        else
        {
            _merger.GiveUpOnSlowest();
            _blockedFor.Reset();
        }
    }
}
