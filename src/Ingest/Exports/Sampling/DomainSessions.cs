namespace Anomaly.Ingest;

/// <summary>The sampling rates and boot times in one observation domain, kept apart for each source port.</summary>
/// <remarks>
/// Routers behind a relay share its address and differ only in their source port. But one router may also change its
/// port, or send its options from a port of their own. So a port uses what it has announced itself, and otherwise the
/// latest announcement from any port, unless it has shown itself to be another router.
/// </remarks>
internal sealed class DomainSessions(ExporterSamplers samplers, MemoryQuota memory)
{
    public const int MaxSessions = 1024;

    /// <summary>A domain may have this many sessions even when its sender's memory quota is used up.</summary>
    private const int MinSessions = 4;

    private const int SessionBytes = 640;

    /// <summary>Over all sessions. Beyond it, only the rates that all ports share are updated.</summary>
    private const int MaxRates = 4 * SamplingRates.MaxScopes;

    private readonly Dictionary<ushort, Session> _byPort = [];
    private Session? _latestAnnouncer;
    private long? _latestBootTime;
    private long _flowSets;
    private int _rateCount;

    public SamplingRates Latest { get; } = new(memory, samplers.OfAllPorts);

    /// <summary>Rises when a rate changes, but not when it is repeated.</summary>
    public long Revision { get; private set; }

    /// <summary>Ordered so that announcing them again restores the same state. The latest have port zero.</summary>
    public IEnumerable<(ushort Port, SamplingRateScope? Scope, ulong Id, uint Rate)> AllRates => _byPort
        .Where(each => each.Key != 0)
        .Select(each => (Port: each.Key, each.Value.Rates))
        .Append((Port: (ushort)0, Rates: Latest))
        .SelectMany(each => each.Rates.All().Select(rate => (each.Port, rate.Scope, rate.Id, rate.Rate)));

    /// <param name="scope">Null for the rate of the whole domain.</param>
    public void Announce(ushort port, SamplingRateScope? scope, ulong id, uint rate)
    {
        Latest.Announce(scope, id, rate);
        var session = SessionOf(port);
        var own = session.Rates;

        // Port zero stands for saved rates whose port is not known.
        _latestAnnouncer = port == 0 ? _latestAnnouncer : session;
        if (_rateCount < MaxRates || scope is null || own.Has(scope.Value, id))
        {
            var (count, revision) = (own.Count, own.Revision);
            own.Announce(scope, id, rate);
            _rateCount += own.Count - count;
            Revision += own.Revision - revision;
        }
    }

    public void AnnounceBootTime(ushort port, long time) => _latestBootTime = SessionOf(port).BootTime = time;

    /// <summary>What IPFIX uptime stamps count from, in milliseconds since 1970.</summary>
    public long? BootTimeOf(ushort port) => _byPort.GetValueOrDefault(port)?.BootTime ?? _latestBootTime;

    /// <summary>Call this once for each set of flow records.</summary>
    /// <param name="hasOwnTemplate">Whether the set's template came from the same port.</param>
    public SessionRates RatesForFlows(ushort port, bool hasOwnTemplate)
    {
        var session = SessionOf(port);
        session.LatestFlowSet = ++_flowSets;
        session.FirstFlowSet ??= _flowSets;
        if (session.Rates.First is not null || (Latest.First is null && session.Rates.AreScoped))
        {
            return new SessionRates(session.Rates, IsBorrowed: false);
        }

        if (!hasOwnTemplate || _latestAnnouncer is not { } announcer)
        {
            return new SessionRates(Latest, IsBorrowed: false);
        }

        // A router that has moved to a new port sends nothing more from its old one.
        var isAnotherRouter = announcer.LatestFlowSet > session.FirstFlowSet;
        return isAnotherRouter ? new(session.Rates, IsBorrowed: false) : new(Latest, IsBorrowed: true);
    }

    /// <summary>Returns the memory of all sessions and rates to the quota.</summary>
    public void Release()
    {
        foreach (var port in _byPort.Keys)
        {
            Close(port);
        }

        Latest.Release();
    }

    private Session SessionOf(ushort port)
    {
        if (_byPort.TryGetValue(port, out var session))
        {
            return session;
        }

        if (_byPort.Count == MaxSessions || (_byPort.Count >= MinSessions && memory.Free < SessionBytes))
        {
            Close(_byPort.MinBy(each => each.Value.LatestFlowSet).Key);
        }

        memory.Take(SessionBytes);
        return _byPort[port] = new Session(new SamplingRates(memory, samplers.OpenSession(port)));
    }

    private void Close(ushort port)
    {
        var rates = _byPort[port].Rates;
        _byPort.Remove(port);
        _rateCount -= rates.Count;
        rates.Release();
        samplers.CloseSession(port);
        memory.Return(SessionBytes);
    }

    private sealed class Session(SamplingRates rates)
    {
        public SamplingRates Rates => rates;

        public long? BootTime { get; set; }

        /// <summary>The flow sets of a domain are numbered from one.</summary>
        public long? FirstFlowSet { get; set; }

        public long LatestFlowSet { get; set; }
    }
}
