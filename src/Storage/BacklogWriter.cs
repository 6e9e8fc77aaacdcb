using System.Diagnostics;
using Anomaly.Core;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Storage;

/// <summary>Writes an in-memory backlog to the store: on request, again after a failure, and at shutdown.</summary>
internal abstract class BacklogWriter(string subject, TimeProvider time) : BackgroundService
{
    private static readonly ActivitySource Traces = new("Anomaly");
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(5);

    private readonly WakeupSignal _wakeup = new();
    private TaskCompletionSource _nextAttempt = NewAttempt();

    /// <summary>The latest attempt has failed, and the next comes after a pause.</summary>
    public bool IsFailing { get; private set; }

    protected TimeProvider Time => time;

    /// <returns>A task that completes when an attempt that began after this call has succeeded or failed.</returns>
    public Task WriteSoon()
    {
        var attempt = Volatile.Read(ref _nextAttempt).Task;
        _wakeup.Set();
        return attempt;
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        using var timeout = new CancellationTokenSource(ShutdownTimeout, time);
        await AttemptAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Stopped();
    }

    /// <summary>Writes the whole current backlog.</summary>
    protected abstract Task WriteAsync(CancellationToken cancellation);

    /// <summary>Called after the last attempt, to log what could not be written.</summary>
    protected abstract void Stopped();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await _wakeup.WaitAsync(stoppingToken);
            await AttemptAsync(stoppingToken);
            if (IsFailing)
            {
                await Task.Delay(PauseAfterFailure, time, stoppingToken);
                _wakeup.Set();
            }
        }
    }

    private static TaskCompletionSource NewAttempt() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private async Task AttemptAsync(CancellationToken cancellation)
    {
        var attempt = Interlocked.Exchange(ref _nextAttempt, NewAttempt());
        using var trace = Traces.StartActivity($"store {subject}");
        try
        {
            await WriteAsync(cancellation);
            IsFailing = false;
        }
        catch (StoreUnavailableException failure)
        {
            trace?.SetStatus(ActivityStatusCode.Error, failure.Message);
            IsFailing = true;
        }
        finally
        {
            attempt.SetResult();
        }
    }
}
