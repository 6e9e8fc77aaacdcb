using Anomaly.Core;

namespace Anomaly.Mitigation.Persistence;

/// <summary>
/// Where bans and the audit trail are kept. Every method may throw a <see cref="StoreUnavailableException"/>.
/// </summary>
internal interface IBanStore
{
    Task<StoredBanState> LoadAsync(CancellationToken cancellation);

    /// <summary>Saves all of the changes or none.</summary>
    Task SaveAsync(BanChanges changes, CancellationToken cancellation);

    /// <summary>Newest first.</summary>
    Task<IReadOnlyList<AuditEntry>> AuditAsync(Prefix? prefix, long before, int limit, CancellationToken cancellation);

    /// <summary>Deletes the audit entries that are older than the store's retention.</summary>
    Task PruneAsync(DateTimeOffset now, CancellationToken cancellation);
}
