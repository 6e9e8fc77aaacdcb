using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Ingest.Live;
using Anomaly.Storage.Blobs;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Collecting;

/// <summary>
/// Stores templates and sampling rates, which a router may resend only every 30 minutes. Every node can then decode the
/// router's flows, also immediately after a restart. It starts before the collector, and stops after it.
/// </summary>
internal sealed partial class TemplatePersistenceService(
    LiveCollector collector,
    IBlobStore blobs,
    IServiceNode node,
    TimeProvider time,
    ILogger<TemplatePersistenceService> logger)
    : BackgroundService
{
    public const string BlobName = "templates";

    /// <summary>A sender that keeps changing many templates can keep this service busy a tenth of the time.</summary>
    private const int PausePerWork = 9;

    /// <summary>Up to this size, saving is cheap and needs no pause.</summary>
    private const int LargeBlobBytes = 1 << 20;

    private static readonly TimeSpan MaxPause = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <summary>How often to save even without a change, to update each exporter's last-heard time.</summary>
    private static readonly TimeSpan Refresh = TimeSpan.FromHours(1);

    private readonly WakeupSignal _changed = new();
    private long _unread = 1;
    private int _storedBytes;
    private long _savedRevision;
    private long _savedAt = time.GetTimestamp();

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        node.Router.Subscribe<TemplateNews>(_ =>
        {
            Interlocked.Increment(ref _unread);
            _changed.Set();
        });
        await PersistAsync(isDue: false, cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await PersistAsync(isDue: true, cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var members = node.Members;
        while (await _changed.WaitAsync(Interval, time, stoppingToken))
        {
            // Reload when the members change: a node receives no template notifications before it has joined.
            if (!members.SequenceEqual(node.Members))
            {
                members = node.Members;
                Interlocked.Increment(ref _unread);
            }

            var began = time.GetTimestamp();
            await PersistAsync(time.GetElapsedTime(_savedAt) >= Refresh, stoppingToken);
            var pause = time.GetElapsedTime(began) * PausePerWork;
            if (_storedBytes > LargeBlobBytes)
            {
                await Task.Delay(pause < MaxPause ? pause : MaxPause, time, stoppingToken);
            }
        }
    }

    private async Task PersistAsync(bool isDue, CancellationToken cancellation)
    {
        try
        {
            var unread = Interlocked.Read(ref _unread);
            if (unread == 0 && !isDue && collector.AnnouncementsRevision() == _savedRevision)
            {
                return;
            }

            // Always load before saving, or we would erase exporters that send to other nodes or have not sent yet. If
            // two nodes save at once, the one that was overwritten saves again when the other's notification arrives.
            var revision = collector.AnnouncementsRevision();
            var isAhead = await MergeStoredAsync(cancellation);
            if ((isAhead || isDue) && collector.AnnouncementsRevision() > 0)
            {
                var content = collector.SaveAnnouncements();
                _storedBytes = content.Length;
                await blobs.SaveAsync(BlobName, content, cancellation);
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

    /// <returns>Whether the collector has templates or sampling rates that are not stored yet.</returns>
    private async Task<bool> MergeStoredAsync(CancellationToken cancellation)
    {
        try
        {
            var saved = await blobs.LoadAsync(BlobName, cancellation);
            _storedBytes = saved?.Length ?? 0;
            return saved is null || collector.RestoreAnnouncements(saved);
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
        "The stored templates were ignored, because {Cause}. Flows wait until the exporters resend their templates.")]
    private partial void LogSetAside(string cause);
}
