namespace Anomaly.Ingest;

/// <summary>Counts the estimated bytes of the templates, sampling rates and source ports that are kept.</summary>
/// <param name="total">The quota of all senders, if this is the quota of one.</param>
internal sealed class MemoryQuota(long limit, MemoryQuota? total = null)
{
    public const long PerSender = 16 << 20;
    public const long OfAllSenders = 128 << 20;

    /// <summary>An entry in a dictionary, with the spare capacity around it.</summary>
    public const int EntryBytes = 96;

    public long Used { get; private set; }

    public long Free => limit - Used;

    /// <summary>How often <see cref="TryTake"/> has failed.</summary>
    public long Refusals { get; private set; }

    /// <summary>The total is not checked: the biggest sender must give way there, not the one that asks.</summary>
    public bool TryTake(int bytes)
    {
        if (bytes > Free)
        {
            Refusals++;
            return false;
        }

        Take(bytes);
        return true;
    }

    public void Take(int bytes)
    {
        Used += bytes;
        total?.Take(bytes);
    }

    public void Return(int bytes) => Take(-bytes);
}
