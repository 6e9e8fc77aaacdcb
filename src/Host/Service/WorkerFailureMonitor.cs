using System.Runtime.ExceptionServices;
using Anomaly.Host.Terminal;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Service;

/// <summary>Stops the service when a worker fails, so that it is restarted and does not run on partly broken.</summary>
internal sealed class WorkerFailureMonitor(IHostApplicationLifetime lifetime, ILogger<WorkerFailureMonitor> log)
    : IDisposable
{
    private static WorkerFailureMonitor? _watcherOfThreads;

    private CommandException? _first;

    // The runtime allows only one such handler per process.
    static WorkerFailureMonitor() => ExceptionHandling.SetUnhandledExceptionHandler(failure =>
    {
        var watcher = _watcherOfThreads;
        watcher?.Report(Thread.CurrentThread.Name ?? "a thread", failure);
        return watcher is not null;
    });

    public CommandException? First => _first;

    /// <summary>
    /// Reports a failure. Threads and <see cref="BackgroundService"/>s are monitored; other workers must call this.
    /// </summary>
    public void Report(string worker, Exception failure)
    {
        log.LogDebug(failure, "{Worker} failed", worker);
        var message = $"{worker} failed ({failure.GetType().Name}): {failure.Message}";
        var fault = failure as CommandException ?? new CommandException(ExitStatus.Failed, message);
        Interlocked.CompareExchange(ref _first, fault, null);
        lifetime.StopApplication();
    }

    public void WatchThreads() => _watcherOfThreads = this;

    public async Task WatchAsync(BackgroundService worker)
    {
        try
        {
            await (worker.ExecuteTask ?? Task.CompletedTask);
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            // It was asked to stop.
        }
        catch (Exception failure)
        {
            Report(worker.GetType().Name, failure);
        }
    }

    public void Dispose() => Interlocked.CompareExchange(ref _watcherOfThreads, null, this);
}
