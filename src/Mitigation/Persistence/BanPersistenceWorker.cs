using Anomaly.Core;

namespace Anomaly.Mitigation.Persistence;

/// <summary>Loads the ban store once, then saves the write buffer to it whenever the database is available.</summary>
internal sealed class BanPersistenceWorker(BanWriteBuffer writeBuffer, IBanStore store, TimeProvider time)
    : IDisposable
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PruneInterval = TimeSpan.FromHours(1);

    private readonly SemaphoreSlim _saveLock = new(1);
    private bool _isLoaded;
    private DateTimeOffset _nextPruning;

    public event Action<StoredBanState>? Loaded;

    public async Task RunAsync(CancellationToken stopping)
    {
        var wakeup = new WakeupSignal();
        writeBuffer.Changed += wakeup.Set;
        do
        {
            if (!await CatchUpAsync(stopping))
            {
                await Task.Delay(RetryAfter, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        while (await wakeup.WaitAsync(RetryAfter, time, stopping));
        writeBuffer.Changed -= wakeup.Set;
    }

    /// <returns>False if the call was cancelled or the database is unavailable. Storage logs the latter.</returns>
    public async Task<bool> CatchUpAsync(CancellationToken cancellation)
    {
        try
        {
            await _saveLock.WaitAsync(cancellation);
            try
            {
                await WorkAsync(cancellation);
                return true;
            }
            finally
            {
                _saveLock.Release();
            }
        }
        catch (Exception away) when (away is StoreUnavailableException or OperationCanceledException)
        {
            return false;
        }
    }

    public void Dispose() => _saveLock.Dispose();

    private async Task WorkAsync(CancellationToken cancellation)
    {
        // Load first, because saving first would overwrite the previous run's decisions.
        if (!_isLoaded)
        {
            var stored = await store.LoadAsync(cancellation);
            Loaded?.Invoke(stored);
            _isLoaded = true;
        }

        var changes = writeBuffer.Unsaved();
        if (changes.States.Count + changes.Entries.Count > 0)
        {
            await store.SaveAsync(changes, cancellation);
            writeBuffer.MarkSaved(changes);
        }

        if (time.GetUtcNow() >= _nextPruning)
        {
            await store.PruneAsync(time.GetUtcNow(), cancellation);
            _nextPruning = time.GetUtcNow() + PruneInterval;
        }
    }
}
