using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>
/// Takes snapshots of the exporters' templates and sampling rates, and merges those of another run or node.
/// </summary>
/// <remarks>
/// It records when each observation domain last changed, at this collector or another. When two versions of a domain
/// are merged, the newer one wins, and templates and rates that only the older one has are kept. The smallest senders
/// are saved and restored first, so that only the biggest are left out at a limit.
/// </remarks>
internal sealed class TemplateStateMerger(SetDecoder sets)
{
    /// <summary>A template expires after this long without use: the exporter is gone or was reconfigured.</summary>
    public const long MaxAge = 7 * TimeSpan.MillisecondsPerDay;

    /// <summary>Enough for thousands of routers, at about 30 bytes a field or rate.</summary>
    private const int MaxEntries = 1 << 20;

    /// <summary>Ports that share a template take little memory, but the template is saved for each of them.</summary>
    private const int MaxEntriesPerSender = MaxEntries / 4;

    public long Revision => sets.Domains.Revision;

    public SavedTemplatesAndRates Snapshot(long now) => SavedTemplatesAndRates.Of(
    [
        .. DomainsToSave().Select(each =>
            SavedObservationDomain.Of(each.Domain, each.WithPorts) with { Changed = each.Domain.ChangeTime(now) }),
    ]);

    /// <returns>Whether this collector has templates or rates that the other snapshot lacks.</returns>
    public bool Merge(SavedTemplatesAndRates other, long now)
    {
        var changes = new Dictionary<ObservationDomainKey, long>();
        var overQuota = new HashSet<Address>();
        var ordered = other.Domains
            .Where(domain => now - domain.LastHeard <= MaxAge)
            .GroupBy(domain => domain.Exporter)
            .OrderBy(sender => sender.Sum(domain => domain.CountEntries()))
            .SelectMany(sender => sender.OrderByDescending(domain => domain.LastHeard));
        foreach (var saved in ordered)
        {
            var key = saved.Key;
            changes[key] = saved.Changed;
            if (!TryMerge(saved, now))
            {
                overQuota.Add(key.Exporter);
            }
        }

        sets.EnforceLimits();

        // Nodes that each keep another part of a sender's templates would otherwise save in turn forever.
        return DomainsToSave()
            .Select(each => each.Domain)
            .Where(own => !overQuota.Contains(own.Exporter) && now - own.LastReceived <= MaxAge)
            .Any(own => own.ChangeTime(now) > changes.GetValueOrDefault(own.Key));
    }

    /// <returns>False if a quota kept something out.</returns>
    private bool TryMerge(SavedObservationDomain saved, long now)
    {
        if (sets.Domains.Restore(saved.Key, saved.LastHeard) is not { } domain)
        {
            return false;
        }

        if (domain.Revision > 0 && saved.Changed <= domain.ChangeTime(now))
        {
            saved.PostponeExpiryIn(domain);
            return true;
        }

        var isComplete = saved.RestoreTo(domain, usedSince: now - MaxAge);
        sets.OnTemplatesRestored(domain);
        var hasMore = SavedObservationDomain.Of(domain, withPorts: false).CountDefined() > saved.CountDefined();
        domain.SetChangeTime(saved.Changed + (hasMore ? 1 : 0));
        return isComplete;
    }

    private IEnumerable<(ObservationDomain Domain, bool WithPorts)> DomainsToSave()
    {
        var senders = sets.Domains.All
            .Where(domain => domain.Revision > 0)
            .GroupBy(domain => domain.Sender)
            .OrderBy(sender => sender.Key.Memory.Used);
        var free = MaxEntries;
        foreach (var sender in senders)
        {
            var freeForSender = MaxEntriesPerSender;
            foreach (var domain in sender.OrderByDescending(domain => domain.LastReceived))
            {
                var room = Math.Min(free, freeForSender);
                var withPorts = SavedObservationDomain.CountEntries(domain, withPorts: true) <= room;
                var entries = SavedObservationDomain.CountEntries(domain, withPorts);
                if (entries <= room)
                {
                    free -= entries;
                    freeForSender -= entries;
                    yield return (domain, withPorts);
                }
            }
        }
    }
}
