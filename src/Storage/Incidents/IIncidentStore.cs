using Anomaly.Core;

namespace Anomaly.Storage.Incidents;

/// <summary>Reads stored incidents. Each method may throw a <see cref="StoreUnavailableException"/>.</summary>
internal interface IIncidentStore
{
    /// <summary>Raised once the verdict is stored. A later verdict on an incident replaces the earlier.</summary>
    event Action<Incident, Verdict> VerdictGiven;

    /// <summary>The incidents that are active or changed within this time, sorted by last change.</summary>
    Task<IReadOnlyList<Incident>> LatestAsync(string partition, TimeSpan within, CancellationToken cancellation);

    /// <summary>The latest verdicts, oldest first.</summary>
    Task<IReadOnlyList<(Incident Incident, Verdict Verdict)>> VerdictsAsync(
        string partition, CancellationToken cancellation);

    /// <summary>The recent incidents that are in memory, sorted by last change. It never throws.</summary>
    IEnumerable<Incident> RecentInMemory();
}
