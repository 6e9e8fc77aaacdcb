using System.Security.Cryptography;
using Anomaly.Core;
using Anomaly.Ingest.Live;
using Anomaly.Storage.Blobs;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Collecting;

/// <summary>
/// Stores when each exporter last sent a record. A dead router is then still reported after a restart, and a router
/// that sends to another node is not. It starts before the collector, and stops after it.
/// </summary>
internal sealed partial class ExporterPersistenceService(
    LiveCollector collector, IBlobStore blobs, TimeProvider time, ILogger<ExporterPersistenceService> logger)
    : BackgroundService
{
    public const string BlobName = "exporters";

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await PersistAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await PersistAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        var secondsLeft = NextInterval();
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (--secondsLeft == 0 || collector.HasNewExporter())
            {
                await PersistAsync(stoppingToken);
                secondsLeft = NextInterval();
            }
        }
    }

    /// <summary>In seconds. It varies, so that two nodes do not overwrite each other every time.</summary>
    private static int NextInterval() => RandomNumberGenerator.GetInt32(10, 21);

    private async Task PersistAsync(CancellationToken cancellation)
    {
        try
        {
            var stored = await LoadAsync(cancellation);
            var merged = collector.MergeExporters(stored);
            if (!merged.SequenceEqual(stored))
            {
                await blobs.SaveAsync(BlobName, SavedExporterList.Of(merged).ToBytes(), cancellation);
            }
        }
        catch (Exception failure) when (failure is StoreUnavailableException or OperationCanceledException)
        {
            // The store reports its own failure, and the next round tries again.
        }
    }

    private async Task<IReadOnlyList<SavedExporter>> LoadAsync(CancellationToken cancellation)
    {
        try
        {
            var bytes = await blobs.LoadAsync(BlobName, cancellation);
            return bytes is null ? [] : SavedExporterList.Parse(bytes).Exporters;
        }
        catch (InvalidDataException damage)
        {
            await blobs.SetAsideAsync(BlobName, cancellation);
            LogSetAside(damage.Message);
            return [];
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The stored exporters were ignored, because {Cause}. An exporter that is already silent is not reported.")]
    private partial void LogSetAside(string cause);
}
