namespace Anomaly.Ingest;

/// <summary>The sampling rates that options records have announced in one observation domain.</summary>
/// <param name="exporterRates">
/// The sampler rates from all domains of the same exporter, used when this domain announces none: Cisco IOS XE sends
/// its sampler table under another source id than its flows.
/// </param>
internal sealed class SamplingRates(MemoryQuota memory, SamplingRates? exporterRates = null)
{
    public const int MaxScopes = 4096;

    private readonly Dictionary<(SamplingRateScope Scope, ulong Id), uint> _scoped = [];
    private uint? _general;
    private uint? _latestOfSampler;
    private bool? _doSamplersAgree;
    private bool _hasRateAboveOne;

    /// <summary>Whether the rate depends on the record.</summary>
    public bool AreScoped => _scoped.Count > 0 || ExporterFallback?.AreScoped == true;

    public int Count => _scoped.Count;

    /// <summary>The rate that was announced first, for whatever scope.</summary>
    public uint? First { get; private set; }

    /// <summary>Rises when a rate changes, but not when it is repeated.</summary>
    public long Revision { get; private set; }

    private SamplingRates? ExporterFallback => First is null ? exporterRates : null;

    /// <summary>
    /// The rates, ordered so that announcing them again restores the same state. The general rate has no scope.
    /// </summary>
    public IEnumerable<(SamplingRateScope? Scope, ulong Id, uint Rate)> All()
    {
        if (_general is { } general)
        {
            yield return (null, 0, general);
        }

        foreach (var ((scope, id), rate) in _scoped.OrderBy(entry => entry.Value == _latestOfSampler))
        {
            yield return (scope, id, rate);
        }
    }

    /// <param name="scope">Null for the rate of the whole domain.</param>
    public void Announce(SamplingRateScope? scope, ulong id, uint rate)
    {
        First ??= rate;
        _hasRateAboveOne |= rate > 1;
        exporterRates?._hasRateAboveOne |= rate > 1;
        if (scope is null)
        {
            Revision += _general == rate ? 0 : 1;
            _general = rate;
        }
        else if (Find(scope.Value, id) != rate && (Has(scope.Value, id) || TryTakeEntry()))
        {
            Revision++;
            _scoped[(scope.Value, id)] = rate;
            _doSamplersAgree = null;
        }

        if (scope == SamplingRateScope.Sampler)
        {
            _latestOfSampler = rate;
            exporterRates?.Announce(scope, id, rate);
        }
    }

    /// <summary>Returns the memory of its rates to the quota.</summary>
    public void Release()
    {
        memory.Return(_scoped.Count * MemoryQuota.EntryBytes);
        _scoped.Clear();
    }

    public bool Has(SamplingRateScope scope, ulong id) => _scoped.ContainsKey((scope, id));

    /// <summary>The rate of the narrowest scope that covers a record.</summary>
    public AppliedRate Find(ulong? sampler, ulong? inputInterface, ushort template)
    {
        var announced = Find(SamplingRateScope.Sampler, sampler)
            ?? Find(SamplingRateScope.Interface, inputInterface)
            ?? Find(SamplingRateScope.Template, template)
            ?? _general
            ?? ExporterFallback?.Find(SamplingRateScope.Sampler, sampler);
        if (announced is not null)
        {
            return announced == _general
                ? AppliedRate.OfWholeDomain(announced.Value)
                : AppliedRate.InEitherByteOrder(announced.Value);
        }

        // Routers give sampler zero to the records of interfaces that are not sampled.
        return sampler switch
        {
            null => (ExporterFallback ?? this).RateOfUnnamedSampler(),
            0 => AppliedRate.Unsampled,
            _ => AppliedRate.Missing,
        };
    }

    /// <summary>An exporter with a single sampler may announce it by id and never name it in a record.</summary>
    private AppliedRate RateOfUnnamedSampler()
    {
        if (_latestOfSampler is not { } latest)
        {
            return _hasRateAboveOne ? AppliedRate.Missing : AppliedRate.Unsampled;
        }

        var rate = AppliedRate.InEitherByteOrder(latest);
        _doSamplersAgree ??= DoAllSamplersHave(latest);
        return _doSamplersAgree.Value ? rate : rate with { Fault = RateFault.Guessed };
    }

    private bool TryTakeEntry() => _scoped.Count < MaxScopes && memory.TryTake(MemoryQuota.EntryBytes);

    private bool DoAllSamplersHave(uint rate) =>
        _scoped.All(entry => entry.Key.Scope != SamplingRateScope.Sampler || entry.Value == rate);

    private uint? Find(SamplingRateScope scope, ulong? id) =>
        id is not null && _scoped.TryGetValue((scope, id.Value), out var rate) ? rate : null;
}
