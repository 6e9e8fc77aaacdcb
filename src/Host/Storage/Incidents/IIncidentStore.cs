using Anomaly.Core;

namespace Anomaly.Host.Storage.Incidents;

/// <summary>What is remembered of incidents. Each method may throw a <see cref="StoreUnavailableException"/>.</summary>
internal interface IIncidentStore
{
    /// <summary>Raised once the verdict is stored. A later verdict on an incident replaces the earlier.</summary>
    event Action<Incident, Verdict> VerdictGiven;

    /// <summary>Those that are active, or changed within this time; in the order of their last change.</summary>
    Task<IReadOnlyList<Incident>> LatestAsync(string partition, TimeSpan within, CancellationToken cancellation);

    /// <summary>The latest verdicts, oldest first.</summary>
    Task<IReadOnlyList<(Incident Incident, Verdict Verdict)>> VerdictsAsync(
        string partition, CancellationToken cancellation);

    /// <summary>The recent ones that are in memory, in the order of their last change. It never throws.</summary>
    IEnumerable<Incident> Remembered();
}
