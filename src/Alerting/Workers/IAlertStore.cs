using Anomaly.Alerting.Deliveries;
using Anomaly.Alerting.Silences;
using Anomaly.Core;

namespace Anomaly.Alerting.Workers;

/// <summary>Where alerting keeps its state. Every method may throw a <see cref="StoreUnavailableException"/>.</summary>
internal interface IAlertStore
{
    /// <summary>Saves all of the rows or none.</summary>
    Task SaveAsync(IReadOnlyList<IAlertingTableRow> rows, CancellationToken cancellation);

    /// <summary>The open ones, and those that changed since the given time.</summary>
    Task<List<NotificationState>> NotificationsAsync(DateTimeOffset since, CancellationToken cancellation);

    Task<List<Silence>> SilencesAsync(DateTimeOffset since, CancellationToken cancellation);

    /// <summary>Oldest first.</summary>
    Task<List<Delivery>> PendingAsync(CancellationToken cancellation);

    /// <summary>The highest <see cref="Delivery.Place"/>, or zero.</summary>
    Task<long> LastPlaceAsync(CancellationToken cancellation);

    /// <summary>Newest first.</summary>
    Task<List<Delivery>> FindAsync(DeliveryFilter filter, int most, CancellationToken cancellation);

    /// <summary>Deletes the finished deliveries and the silences that are older than the store's retention.</summary>
    Task PruneAsync(DateTimeOffset now, CancellationToken cancellation);

    Task PruneNotificationsAsync(DateTimeOffset before, CancellationToken cancellation);
}
