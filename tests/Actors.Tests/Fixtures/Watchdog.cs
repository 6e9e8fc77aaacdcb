namespace Anomaly.Actors.Tests;

/// <summary>Turns a hang into a failed test. No passing test waits for it.</summary>
internal static class Watchdog
{
    private static readonly TimeSpan TestTimeout = TimeSpan.FromMinutes(2);

    public static void Run(Action action) => Task.Factory
        .StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        .WaitAsync(TestTimeout)
        .GetAwaiter()
        .GetResult();
}
