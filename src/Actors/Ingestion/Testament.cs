using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;

namespace Anomaly.Actors.Ingestion;

/// <summary>What a node does with its bins before it leaves, so that no flow that it accepted is lost.</summary>
internal sealed class Testament(Feeds feeds, INode node)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private readonly List<string> _heirs = [.. node.Members.Where(member => member != node.Name)];

    /// <summary>Open bins go to a node that stays. Without one, they are judged as far as they got.</summary>
    public async Task ExecuteAsync()
    {
        await feeds.FinishAsync();
        foreach (var feed in feeds.All)
        {
            await BequeathAsync(feed);
            feed.Shelf.Put([], closedBefore: long.MaxValue);
            feed.Knock();
        }

        using var patience = new CancellationTokenSource(Patience);
        while (feeds.All.Any(feed => feed.Shelf.HasClosedBins) && !patience.IsCancellationRequested && node.IsMember)
        {
            await Task.Delay(Pause);
        }

        foreach (var shelf in feeds.All.Select(feed => feed.Shelf))
        {
            Array.ForEach(shelf.Bins(), bin => shelf.Remove(bin.Bin, isLost: true));
        }
    }

    private async Task BequeathAsync(Feed feed)
    {
        foreach (var bin in feed.Shelf.HeldBack())
        {
            foreach (var heir in _heirs.ToArray())
            {
                if (!await IsStayingAsync(heir, feed.Partition))
                {
                    _heirs.Remove(heir);
                    continue;
                }

                // A node that does not answer may have taken it, and nothing must count twice.
                var receipt = await node.AskAsync<Receipt>(heir, new Bequest(feed.Partition, bin));
                if (receipt is not { IsTaken: false })
                {
                    feed.Shelf.Remove(bin.Bin, isLost: receipt is null);
                    break;
                }
            }
        }
    }

    /// <summary>Asks for no bins, so that a node that has just gone costs none.</summary>
    private async Task<bool> IsStayingAsync(string heir, string partition) =>
        await node.AskAsync<Share>(heir, new Collect(partition, From: long.MaxValue)) is { Until: < long.MaxValue };
}
