namespace Anomaly.Ingest.Live;

/// <summary>
/// Takes snapshots of the exporters' templates and sampling rates, and merges those of another run or node.
/// </summary>
/// <remarks>
/// It records when each observation domain last changed, at this collector or another. When two versions of a domain
/// are merged, the newer one wins, and templates and rates that only the older one has are kept.
/// </remarks>
internal sealed class TemplateStateMerger(SetDecoder sets)
{
    /// <summary>
    /// Saved state is ignored after this long without a message: the exporter is gone or was reconfigured.
    /// </summary>
    private const long MaxAge = 7 * TimeSpan.MillisecondsPerDay;

    /// <summary>Enough for thousands of routers, at about 30 bytes a field or rate.</summary>
    private const int MaxEntries = 1 << 20;

    private readonly Dictionary<ObservationDomainKey, (long Revision, long Changed)> _lastChanges = [];

    public long Revision => sets.Domains.Values.Sum(RevisionOf);

    public SavedTemplatesAndRates Snapshot(long now)
    {
        var domains = new List<SavedObservationDomain>();
        var entries = 0;
        foreach (var (key, domain) in sets.Domains.TakeWhile(_ => entries < MaxEntries))
        {
            var saved = SavedObservationDomain.Of(key, domain) with { Changed = ChangeTimeOf(key, domain, now) };
            entries += saved.Rates.Count + saved.Templates.Sum(template => template.Fields.Length);
            domains.Add(saved);
        }

        return SavedTemplatesAndRates.Of(domains);
    }

    /// <returns>Whether this collector has templates or rates that the other snapshot lacks.</returns>
    public bool Merge(SavedTemplatesAndRates other, long now)
    {
        var changes = new Dictionary<ObservationDomainKey, long>();
        foreach (var saved in other.Domains.Where(domain => now - domain.LastHeard <= MaxAge))
        {
            var key = saved.Key;
            changes[key] = saved.Changed;
            if (sets.TryGetDomain(key) is { } domain
                && (RevisionOf(domain) == 0 || saved.Changed > ChangeTimeOf(key, domain, now)))
            {
                saved.RestoreTo(domain, sets);
                var hasMore = SavedObservationDomain.Of(key, domain).CountDefined() > saved.CountDefined();
                _lastChanges[key] = (RevisionOf(domain), saved.Changed + (hasMore ? 1 : 0));
            }
        }

        return sets.Domains.Any(own => ChangeTimeOf(own.Key, own.Value, now) > changes.GetValueOrDefault(own.Key)
            && now - own.Value.LastReceived <= MaxAge);
    }

    private static long RevisionOf(ObservationDomain domain) =>
        domain.Templates.Revision + domain.Sessions.Revision;

    private long ChangeTimeOf(ObservationDomainKey key, ObservationDomain domain, long now)
    {
        var lastChange = _lastChanges.GetValueOrDefault(key);
        if (lastChange.Revision != RevisionOf(domain))
        {
            _lastChanges[key] = lastChange = (RevisionOf(domain), Math.Max(now, lastChange.Changed + 1));
        }

        return lastChange.Changed;
    }
}
