using Microsoft.Extensions.Hosting;

namespace Anomaly.Storage.Incidents;

internal static class ApplicationStartWait
{
    /// <summary>Completes when every worker has started.</summary>
    public static async Task WhenStartedAsync(this IHostApplicationLifetime lifetime, CancellationToken stop)
    {
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var registration = lifetime.ApplicationStarted.Register(started.SetResult);
        await started.Task.WaitAsync(stop);
    }
}
