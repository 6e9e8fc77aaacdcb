using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Ingestion;

/// <summary>Drains a node's bins before it leaves the cluster, so that no accepted flow is lost.</summary>
internal sealed class NodeShutdownDrain(PartitionFeeds feeds, IServiceNode node)
{
    private static readonly TimeSpan DrainTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly List<string> _peers = [.. node.Members.Where(member => member != node.Name)];

    /// <summary>Hands the open bins to a node that stays. If there is none, they are evaluated incomplete.</summary>
    public async Task ExecuteAsync()
    {
        await feeds.FinishAsync();
        foreach (var feed in feeds.All)
        {
            await HandOffAsync(feed);
            feed.Buffer.Put([], closedBefore: long.MaxValue);
            feed.SendWakeUp();
        }

        using var timeout = new CancellationTokenSource(DrainTimeout);
        while (feeds.All.Any(feed => feed.Buffer.HasClosedBins) && !timeout.IsCancellationRequested && node.IsMember)
        {
            await Task.Delay(PollInterval);
        }

        foreach (var feed in feeds.All)
        {
            feed.Buffer.Clear();
        }
    }

    private async Task HandOffAsync(PartitionFeed feed)
    {
        foreach (var bin in feed.Buffer.HeldBack())
        {
            foreach (var peer in _peers.ToArray())
            {
                if (!await IsStayingAsync(peer, feed.Partition))
                {
                    _peers.Remove(peer);
                    continue;
                }

                // A node that does not reply may still have taken the bin. Do not resend it, or it could count twice.
                var receipt = await SendAsync(peer, feed.Partition, bin);
                if (receipt is not { IsTaken: false })
                {
                    feed.Buffer.Remove(bin.Bin, isLost: receipt is null);
                    break;
                }
            }
        }
    }

    /// <returns>Null if only some of its parts may have been taken.</returns>
    private async Task<Receipt?> SendAsync(string peer, string partition, BinSummary bin)
    {
        foreach (var (index, part) in bin.InParts().Index())
        {
            var receipt = await node.AskAsync<Receipt>(peer, new BinHandoff(partition, part));
            if (receipt is not { IsTaken: true })
            {
                return index == 0 ? receipt : null;
            }
        }

        return new Receipt(IsTaken: true);
    }

    /// <summary>
    /// Tests the peer with an empty request, so that no bin is lost by sending it to a node that has just left.
    /// </summary>
    private async Task<bool> IsStayingAsync(string peer, string partition) =>
        await node.AskAsync<FetchedBins>(peer, new FetchBins(partition, From: long.MaxValue))
            is { Until: < long.MaxValue };
}
