using System.Threading.Channels;

namespace Anomaly.Core;

/// <summary>Wakes one worker. Signals that arrive while it is busy are merged, and end its next wait.</summary>
internal sealed class WakeupSignal
{
    private readonly Channel<bool> _signals = Channel.CreateBounded<bool>(1);

    public void Set() => _signals.Writer.TryWrite(true);

    public async Task WaitAsync(CancellationToken cancellation) => await _signals.Reader.ReadAsync(cancellation);

    /// <summary>Returns on a signal or after the timeout, and does not throw.</summary>
    /// <returns>False when it is time to stop.</returns>
    public async Task<bool> WaitAsync(TimeSpan longest, TimeProvider time, CancellationToken stopping)
    {
        using var timer = time.CreateTimer(_ => Set(), null, longest, Timeout.InfiniteTimeSpan);
        await WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !stopping.IsCancellationRequested;
    }
}
