using System.Net.Sockets;
using Anomaly.Actors.Clustering;
using Anomaly.Host.Api;
using Anomaly.Host.Collecting;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Startup;

/// <summary>Starts the service, waits for a signal or a failure, then drains and stops it.</summary>
internal sealed class ServiceRunner(WebApplication application)
{
    private static readonly TimeSpan RequestDrainTimeout = TimeSpan.FromSeconds(2);

    private readonly ILogger _log = application.Services.GetRequiredService<ILogger<ServiceRunner>>();
    private readonly WorkerFailureMonitor _failure = application.Services.GetRequiredService<WorkerFailureMonitor>();
    private readonly SettingValues _settings = application.Services.GetRequiredService<LiveSettings>().AtStart;
    private readonly CancellationToken _stopping = application.Lifetime.ApplicationStopping;

    /// <summary>Longer in a cluster, where a node also waits for the others to take over.</summary>
    private TimeSpan WorkerStopTimeout => TimeSpan.FromSeconds(ClusterSettings.IsOn(_settings) ? 60 : 30);

    /// <exception cref="CommandException">It could not start, or a worker failed.</exception>
    public async Task RunAsync(CancellationToken cancellation)
    {
        using var interruption = cancellation.Register(application.Lifetime.StopApplication);
        _failure.WatchThreads();
        if (await TryStartAsync())
        {
            var workers = application.Services.GetServices<IHostedService>().OfType<BackgroundService>();
            var monitors = workers.Select(_failure.WatchAsync).ToList();
            NotifyReady();

            await Task.Delay(Timeout.Infinite, _stopping)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
            NotifySystemd(ServiceState.Stopping);
            _log.LogInformation("Stopping: draining and saving");
            await DrainAsync(monitors);
        }

        if (_failure.First is { } failure)
        {
            throw failure;
        }
    }

    private async Task<bool> TryStartAsync()
    {
        // The web server starts last, so test its port now. A second instance then fails before it sends alerts or BGP
        // announcements.
        HttpServerSetup.Bind(_settings.Get(ApiSettings.Http)).Dispose();
        try
        {
            await application.StartAsync();
            return true;
        }
        catch (OperationCanceledException) when (_stopping.IsCancellationRequested)
        {
            return false;
        }
    }

    private async Task DrainAsync(List<Task> monitors)
    {
        // A slow client or an open stream must not use up the time that saving needs.
        using var forRequests = new CancellationTokenSource(RequestDrainTimeout);
        await application.Services.GetRequiredService<IServer>().StopAsync(forRequests.Token);

        using var forWorkers = new CancellationTokenSource(WorkerStopTimeout);
        try
        {
            await application.StopAsync(forWorkers.Token);
            await Task.WhenAll(monitors).WaitAsync(forWorkers.Token);
        }
        catch (Exception failure)
        {
            var late = new CommandException(
                ExitStatus.Failed,
                $"draining took over {WorkerStopTimeout.TotalSeconds} s; not everything may be saved");
            _failure.Report("stopping", forWorkers.IsCancellationRequested ? late : failure);
        }
    }

    private void NotifyReady()
    {
        var ports = string.Join(" and ", _settings.Get(CollectingSettings.Listen));
        _log.LogInformation(
            "anomaly {Version} is ready: flows on {Listen}, HTTP on {Url}",
            ServiceStatus.Version,
            ClusterSettings.Has(_settings, Role.Ingest) ? ports : "no port",
            application.Urls.Single());
        NotifySystemd(ServiceState.Ready);
    }

    private void NotifySystemd(ServiceState state)
    {
        try
        {
            new SystemdNotifier().Notify(state);
        }
        catch (SocketException failure)
        {
            _log.LogWarning("Cannot reach systemd at NOTIFY_SOCKET: {Cause}", failure.Message);
        }
    }
}
