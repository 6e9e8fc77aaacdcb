namespace Anomaly.Ingest;

/// <summary>The sampling rates that options records have announced in one observation domain.</summary>
/// <param name="exporterRates">
/// The sampler rates from all domains of the same exporter, used when this domain announces none: Cisco IOS XE sends
/// its sampler table under another source id than its flows.
/// </param>
internal sealed class SamplingRates(SamplingRates? exporterRates = null)
{
    public const int MaxScopes = 4096;

    private readonly Dictionary<(SamplingRateScope Scope, ulong Id), uint> _scoped = [];
    private uint? _general;
    private uint? _latestOfSampler;

    /// <summary>Whether the rate depends on the record.</summary>
    public bool AreScoped => _scoped.Count > 0 || ExporterFallback?.AreScoped == true;

    public uint General => _general ?? 1;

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

    public void AnnounceGeneral(uint rate)
    {
        Revision += _general == rate ? 0 : 1;
        First ??= rate;
        _general = rate;
    }

    public void Announce(SamplingRateScope scope, ulong id, uint rate)
    {
        First ??= rate;
        if (_scoped.Count < MaxScopes || _scoped.ContainsKey((scope, id)))
        {
            Revision += Find(scope, id) == rate ? 0 : 1;
            _scoped[(scope, id)] = rate;
        }

        if (scope == SamplingRateScope.Sampler)
        {
            _latestOfSampler = rate;
            exporterRates?.Announce(scope, id, rate);
        }
    }

    /// <summary>The rate of the narrowest scope that covers a record.</summary>
    public uint Find(ulong? sampler, ulong? inputInterface, ushort template)
    {
        var rate = Find(SamplingRateScope.Sampler, sampler)
            ?? Find(SamplingRateScope.Interface, inputInterface)
            ?? Find(SamplingRateScope.Template, template)
            ?? _general
            ?? ExporterFallback?.Find(SamplingRateScope.Sampler, sampler);

        // An exporter with a single sampler may announce it by id and never name it in a record.
        return rate ?? (sampler is null ? _latestOfSampler : null) ?? 1;
    }

    private uint? Find(SamplingRateScope scope, ulong? id) =>
        id is not null && _scoped.TryGetValue((scope, id.Value), out var rate) ? rate : null;
}
