namespace Anomaly.Host.Service;

/// <summary>How much memory the service may use, and how many partitions fit in it.</summary>
internal static class MemoryBudget
{
    public const long Megabyte = 1 << 20;

    /// <summary>For the hosts of a backbone link, the store and the API.</summary>
    private const long Reserved = 384 * Megabyte;

    /// <summary>The models of one partition, and the samples of its open bins at a few thousand records each.</summary>
    private const long PerPartition = 6 * Megabyte;

    private const int FewestPartitions = 4;

    /// <summary>The heap's limit: 75% of a container's, or else the machine's memory.</summary>
    public static long Limit { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static int MostPartitions =>
        (int)Math.Clamp((Limit - Reserved) / PerPartition, FewestPartitions, int.MaxValue);
}
