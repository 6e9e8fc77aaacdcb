using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The observation domains of all senders, within their quotas. Times are milliseconds since 1970.</summary>
internal sealed class ObservationDomainTable
{
    /// <summary>A sender that uses no more memory than this does not count as big.</summary>
    private const long OrdinaryBytes = MemoryQuota.PerSender / 64;

    private readonly Dictionary<Address, SenderState> _senders = [];
    private readonly MemoryQuota _memory = new(MemoryQuota.OfAllSenders);
    private readonly SenderQuotaTable<ObservationDomainKey, ObservationDomain> _domains;
    private readonly InputProblemLog _problems;
    private long _removedRevisions;

    public ObservationDomainTable(InputProblemLog problems)
    {
        _problems = problems;
        _domains = new(SenderQuota.Domains, (_, domain) => GiveWay(domain));
    }

    public IEnumerable<ObservationDomain> All => _domains.Values;

    public long UsedBytes => _memory.Used;

    /// <summary>How many domains have been removed so far.</summary>
    public long Removals { get; private set; }

    /// <summary>Rises when a template or rate changes or is removed.</summary>
    public long Revision => _removedRevisions + All.Sum(domain => domain.Revision);

    public ObservationDomain? Find(ObservationDomainKey key) => _domains.Find(key);

    /// <summary>The domain of a message. Null, and counted as skipped, if its sender has too many.</summary>
    public ObservationDomain? Use(ObservationDomainKey key, long now)
    {
        if (!_domains.TryUse(key, now, out var domain))
        {
            if (!_domains.TryMakeRoom(key.Exporter, now))
            {
                var sender = ExportSender.NameOf(key.Exporter);
                _problems.Skip(
                    SkipReason.TooManyExporters,
                    $"{sender} has over {SenderQuota.Domains.PerSender} observation domains");
                return null;
            }

            domain = Add(key, now);
        }

        domain.LastReceived = now;
        FreeIdleTemplates(domain, now);
        return domain;
    }

    /// <summary>The domain for saved state. Null if there is no room, because saved state evicts nothing.</summary>
    public ObservationDomain? Restore(ObservationDomainKey key, long lastHeard)
    {
        var isFull = _domains.IsFull
            || _domains.CountOf(key.Exporter) >= SenderQuota.Domains.PerSender
            || _memory.Free < MemoryQuota.PerSender;
        if (Find(key) is null && !isFull)
        {
            Add(key, lastHeard);
        }

        if (_domains.TryUse(key, lastHeard, out var domain))
        {
            domain.LastReceived = Math.Max(domain.LastReceived, lastHeard);
        }

        return domain;
    }

    /// <summary>Call this between messages, because it may remove any domain.</summary>
    public void EnforceTotalMemory()
    {
        if (_memory.Free >= 0)
        {
            return;
        }

        foreach (var key in _domains.EvictionOrder(sender => _senders[sender].Memory.Used, OrdinaryBytes).ToList())
        {
            if (_memory.Free >= MemoryQuota.PerSender / 2)
            {
                break;
            }

            GiveWay(Find(key)!);
        }
    }

    /// <summary>Removes the domains and templates that were neither refreshed nor used since the given time.</summary>
    public void RemoveUnusedSince(long time)
    {
        foreach (var domain in All.ToList())
        {
            if (domain.LastReceived < time)
            {
                Remove(domain);
            }
            else
            {
                domain.Templates.RemoveUnusedSince(time);
            }
        }
    }

    public void Clear() => All.ToList().ForEach(Remove);

    private ObservationDomain Add(ObservationDomainKey key, long now)
    {
        if (!_senders.TryGetValue(key.Exporter, out var sender))
        {
            _senders[key.Exporter] = sender = new SenderState(_memory);
        }

        return _domains.Add(key.Exporter, key, new ObservationDomain(key, sender), now);
    }

    // This runs before the quota is reached, so that no template is refused while idle ones take up the room.
    private void FreeIdleTemplates(ObservationDomain domain, long now)
    {
        var sender = domain.Sender;
        var isTight = domain.Templates.IsFull || sender.Memory.Free < MemoryQuota.PerSender / 8;
        if (!isTight || Math.Abs(now - sender.LastScan) < SenderQuota.ScanInterval)
        {
            return;
        }

        sender.LastScan = now;
        foreach (var own in _domains.ValuesOf(domain.Exporter).ToList())
        {
            if (now - own.LastReceived >= SenderQuota.IdleTime)
            {
                Remove(own);
            }
            else
            {
                own.Templates.RemoveUnusedSince(now - SenderQuota.IdleTime);
            }
        }
    }

    private void GiveWay(ObservationDomain domain)
    {
        var sender = ExportSender.NameOf(domain.Exporter);
        _problems.Skip(
            SkipReason.TooManyTemplates,
            $"the templates of observation domain {domain.Key.Id} of {sender} were dropped to make room");
        Remove(domain);
    }

    private void Remove(ObservationDomain domain)
    {
        _domains.Remove(domain.Key);
        _removedRevisions += domain.Revision + 1;
        Removals++;
        domain.Release();
        if (_domains.CountOf(domain.Exporter) == 0 && _senders.Remove(domain.Exporter))
        {
            domain.Sender.Samplers.OfAllPorts.Release();
        }
    }
}
