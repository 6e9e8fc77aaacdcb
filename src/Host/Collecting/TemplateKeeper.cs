using Anomaly.Actors.Nodes;
using Anomaly.Host.Service;
using Anomaly.Host.Storage;
using Anomaly.Host.Storage.Blobs;
using Anomaly.Ingest.Live;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Collecting;

/// <summary>
/// Stores templates and sampling rates, which a router may repeat only every half hour, so that its flows are read
/// from the first second after a restart, and by every node. It starts before the collector, and stops after it.
/// </summary>
internal sealed partial class TemplateKeeper(
    LiveCollector collector, IBlobStore blobs, INode node, TimeProvider time, ILogger<TemplateKeeper> logger)
    : BackgroundService
{
    public const string BlobName = "templates";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <summary>Also without a change, to keep the time at which each exporter was last heard.</summary>
    private static readonly TimeSpan Refresh = TimeSpan.FromHours(1);

    private readonly Wakeup _news = new();
    private long _unread = 1;
    private long _savedRevision;
    private long _savedAt = time.GetTimestamp();

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        node.Switchboard.Hear<TemplateNews>(_ =>
        {
            Interlocked.Increment(ref _unread);
            _news.Call();
        });
        await KeepAsync(isDue: false, cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await KeepAsync(isDue: true, cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var members = node.Members;
        while (await _news.WaitAsync(Interval, time, stoppingToken))
        {
            // Before it was a member, it was sent no news.
            if (!members.SequenceEqual(node.Members))
            {
                members = node.Members;
                Interlocked.Increment(ref _unread);
            }

            await KeepAsync(time.GetElapsedTime(_savedAt) >= Refresh, stoppingToken);
        }
    }

    private async Task KeepAsync(bool isDue, CancellationToken cancellation)
    {
        try
        {
            var unread = Interlocked.Read(ref _unread);
            if (unread == 0 && !isDue && collector.AnnouncementsRevision() == _savedRevision)
            {
                return;
            }

            // Always loaded first, or the exporters that speak to other nodes, or not yet at all, would be lost. Of two
            // nodes that save at once, the one that lost finds its own missing when the other's news comes.
            var revision = collector.AnnouncementsRevision();
            var isAhead = await MergeStoredAsync(cancellation);
            if ((isAhead || isDue) && collector.AnnouncementsRevision() > 0)
            {
                await blobs.SaveAsync(BlobName, collector.SaveAnnouncements(), cancellation);
                node.TellOthers(new TemplateNews());
            }

            Interlocked.Add(ref _unread, -unread);
            _savedRevision = revision;
            _savedAt = isDue ? time.GetTimestamp() : _savedAt;
        }
        catch (Exception failure) when (failure is StoreUnavailableException or OperationCanceledException)
        {
            // The store reports its own failure, and the next round tries again.
        }
    }

    /// <returns>Whether the collector knows something that is not stored.</returns>
    private async Task<bool> MergeStoredAsync(CancellationToken cancellation)
    {
        try
        {
            return await blobs.LoadAsync(BlobName, cancellation) is not { } saved
                || collector.RestoreAnnouncements(saved);
        }
        catch (InvalidDataException damage)
        {
            await blobs.SetAsideAsync(BlobName, cancellation);
            LogSetAside(damage.Message);
            return true;
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The stored templates were set aside, because {Cause}. Flows wait until the exporters repeat theirs.")]
    private partial void LogSetAside(string cause);
}
