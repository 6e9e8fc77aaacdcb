namespace Anomaly.Ingest.Live;

/// <summary>
/// Knows when each observation domain last announced something new, at this collector or another. Of two versions of a
/// domain the later one counts, and what only the earlier has is kept.
/// </summary>
internal sealed class AnnouncementBook(SetDecoder sets)
{
    /// <summary>An exporter that has been silent for longer is gone, or has been set up anew.</summary>
    private const long MaxAge = 7 * TimeSpan.MillisecondsPerDay;

    /// <summary>Room for thousands of routers, at about 30 bytes a field or rate.</summary>
    private const int MaxEntries = 1 << 20;

    private readonly Dictionary<DomainKey, (long Revision, long Changed)> _noted = [];

    public long Revision => sets.Domains.Values.Sum(RevisionOf);

    public Announcements Gather(long now)
    {
        var domains = new List<SavedDomain>();
        var entries = 0;
        foreach (var (key, domain) in sets.Domains.TakeWhile(_ => entries < MaxEntries))
        {
            var saved = SavedDomain.Of(key, domain) with { Changed = ChangeOf(key, domain, now) };
            entries += saved.Rates.Count + saved.Templates.Sum(template => template.Fields.Length);
            domains.Add(saved);
        }

        return Announcements.Of(domains);
    }

    /// <returns>Whether this collector knows something that they lack.</returns>
    public bool Merge(Announcements theirs, long now)
    {
        var changes = new Dictionary<DomainKey, long>();
        foreach (var saved in theirs.Domains.Where(domain => now - domain.LastHeard <= MaxAge))
        {
            var key = saved.Key;
            changes[key] = saved.Changed;
            if (sets.TryGetDomain(key) is { } domain
                && (RevisionOf(domain) == 0 || saved.Changed > ChangeOf(key, domain, now)))
            {
                saved.RestoreTo(domain, sets);
                var hasMore = SavedDomain.Of(key, domain).CountDefined() > saved.CountDefined();
                _noted[key] = (RevisionOf(domain), saved.Changed + (hasMore ? 1 : 0));
            }
        }

        return sets.Domains.Any(own => ChangeOf(own.Key, own.Value, now) > changes.GetValueOrDefault(own.Key)
            && now - own.Value.LastHeard <= MaxAge);
    }

    private static long RevisionOf(ObservationDomain domain) => domain.Templates.Revision + domain.Rates.Revision;

    private long ChangeOf(DomainKey key, ObservationDomain domain, long now)
    {
        var noted = _noted.GetValueOrDefault(key);
        if (noted.Revision != RevisionOf(domain))
        {
            _noted[key] = noted = (RevisionOf(domain), Math.Max(now, noted.Changed + 1));
        }

        return noted.Changed;
    }
}
