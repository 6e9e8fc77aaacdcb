using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Decodes the sets of NetFlow v9 and IPFIX messages, and keeps what each exporter has announced.</summary>
internal sealed class SetDecoder
{
    public const int MaxDomains = 4096;

    /// <summary>
    /// In milliseconds. A burst of templates and options has ended after this long without a message.
    /// </summary>
    private const int BurstTimeout = 500;

    private readonly Dictionary<ObservationDomainKey, ObservationDomain> _domains = [];
    private readonly Dictionary<Address, ExporterSamplers> _samplers = [];
    private readonly FlowWriter _output;
    private readonly TemplateSetReader _templateSets;
    private readonly DataSetDecoder _dataSets;
    private readonly PendingSetDecoder _pendingSets;

    public SetDecoder(FlowWriter output, ReadOptions options)
    {
        _output = output;
        _templateSets = new TemplateSetReader(output.Problems);
        _dataSets = new DataSetDecoder(output, options, Reported);
        _pendingSets = new PendingSetDecoder(_dataSets, output.Problems, options.TemplateWait);
        output.Exporters.Closing += _pendingSets.ReleaseAll;
    }

    public IEnumerable<(Address Exporter, ushort TemplateId)> MissingTemplates => _pendingSets.MissingTemplates;

    public IReadOnlyDictionary<ObservationDomainKey, ObservationDomain> Domains => _domains;

    public ReportedFlows Reported { get; } = new();

    public TemplateQuota Quota => _templateSets.Quota;

    /// <summary>Adds the domain if it is new. Null when there are too many domains.</summary>
    public ObservationDomain? TryGetDomain(ObservationDomainKey key) =>
        _domains.GetValueOrDefault(key) ?? (_domains.Count == MaxDomains ? null : Add(key));

    /// <summary>Call this for templates that were restored from saved state instead of received in a message.</summary>
    public void OnTemplatesRestored(ObservationDomain domain) =>
        _pendingSets.OnTemplatesDefined([.. domain.Templates.All.Select(each => each.Template)], domain);

    /// <summary>
    /// Releases pending data sets that have expired or whose template burst has ended, without waiting for another
    /// datagram.
    /// </summary>
    public void Tick(long now)
    {
        _pendingSets.ReleaseExpired(now);
        foreach (var domain in _domains.Values)
        {
            if (now - domain.LastReceived >= BurstTimeout)
            {
                _pendingSets.EndMessage(domain, hadFlows: true);
            }
        }
    }

    public void ForgetExporters()
    {
        _pendingSets.ReleaseAll();
        Reported.Clear();
        _templateSets.Quota.Reset();
        _domains.Clear();
        _samplers.Clear();
    }

    /// <summary>False when the message was unusable from its first set on.</summary>
    public bool Decode(in ExportMessage message, ExportSender sender, long arrival)
    {
        var stream = new ExportStreamKey(sender.Address, sender.Port, message.Protocol, message.Domain);
        if (_output.Exporters.Admit(stream, message.Bytes, arrival) is not { } sequence)
        {
            return true;
        }

        if (FindDomain(stream) is not { } domain)
        {
            return false;
        }

        domain.LastReceived = arrival;
        _pendingSets.ReleaseExpired(arrival);
        var sets = message.Sets;
        var (hasSets, areAllCounted, flows, options) = (false, true, 0, 0);
        while (sets.TryRead(out var id, out var prefixedBody))
        {
            hasSets = true;
            if (id < ExportTemplate.FirstId)
            {
                var body = prefixedBody[DataRecord.PrefixLength..];
                _pendingSets.OnTemplatesDefined(
                    _templateSets.Read(id, body, message.Syntax, domain.Templates, sender.Port), domain);
            }
            else if (domain.Templates.Find(id, sender.Port) is { } template)
            {
                var count = _dataSets.Decode(template, prefixedBody, message.Clock, domain, sender.Port);
                areAllCounted &= count is not null;
                (template.IsOptions ? ref options : ref flows) += count ?? 0;
            }
            else
            {
                areAllCounted = false;
                _pendingSets.Add(new PendingDataSet(
                    domain,
                    id,
                    sender.Port,
                    message.Clock,
                    prefixedBody.ToArray(),
                    arrival,
                    _output.Problems.Location));
            }
        }

        _pendingSets.EndMessage(domain, hadFlows: flows > 0);
        RecordCounts? records = areAllCounted && !sets.IsMalformed ? new RecordCounts(flows, options) : null;
        sequence.Observe(message.Sequence, message.Clock.Uptime, records);
        if (sets.IsMalformed)
        {
            _output.Problems.Skip(SkipReason.MalformedDatagram, "a set's length does not fit the datagram");
        }

        return hasSets || !sets.IsMalformed;
    }

    private ObservationDomain? FindDomain(in ExportStreamKey stream)
    {
        var key = new ObservationDomainKey(stream.Exporter, stream.Protocol, stream.Domain);
        if (_domains.TryGetValue(key, out var domain))
        {
            return domain;
        }

        if (_domains.Count == MaxDomains)
        {
            _output.Problems.Skip(SkipReason.TooManyExporters, $"over {MaxDomains} exporters or observation domains");
            return null;
        }

        return Add(key);
    }

    private ObservationDomain Add(ObservationDomainKey key)
    {
        var samplers = _samplers[key.Exporter] = _samplers.GetValueOrDefault(key.Exporter) ?? new ExporterSamplers();
        return _domains[key] = new ObservationDomain(key, samplers);
    }
}
