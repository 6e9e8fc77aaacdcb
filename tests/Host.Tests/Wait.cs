using System.Diagnostics;

namespace Anomaly.Host.Tests;

internal static class Wait
{
    public static async Task UntilAsync(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(1), "Waited in vain.");
        }
    }
}
