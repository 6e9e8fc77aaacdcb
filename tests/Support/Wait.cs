using System.Diagnostics;

namespace Anomaly.Tests.Support;

internal static class Wait
{
    /// <param name="state">What to show if the wait times out.</param>
    /// <param name="nudge">Runs before each pause.</param>
    public static async Task UntilAsync(Func<bool> condition, Func<string>? state = null, Action? nudge = null)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(5))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(1), $"Waited in vain.\n{state?.Invoke()}");
            nudge?.Invoke();
        }
    }
}
