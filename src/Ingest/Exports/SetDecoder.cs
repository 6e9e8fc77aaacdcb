using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Decodes the sets of NetFlow v9 and IPFIX messages, and keeps what each exporter has announced.</summary>
internal sealed class SetDecoder
{
    public const int MaxDomains = 4096;

    /// <summary>In milliseconds. After such a pause, a burst of templates and options is over.</summary>
    private const int BurstPause = 500;

    private readonly Dictionary<DomainKey, ObservationDomain> _domains = [];
    private readonly Dictionary<Address, SamplingRates> _samplers = [];
    private readonly FlowWriter _output;
    private readonly TemplateSetReader _templateSets;
    private readonly DataSetDecoder _dataSets;
    private readonly EarlyData _earlyData;

    public SetDecoder(FlowWriter output, ReadOptions options)
    {
        _output = output;
        _templateSets = new TemplateSetReader(output.Problems);
        _dataSets = new DataSetDecoder(output, options);
        _earlyData = new EarlyData(_dataSets, output.Problems, options.TemplateWait);
        output.Exporters.Closing += _earlyData.StopWaiting;
    }

    public IEnumerable<(Address Exporter, ushort TemplateId)> MissingTemplates => _earlyData.MissingTemplates;

    public IReadOnlyDictionary<DomainKey, ObservationDomain> Domains => _domains;

    public TemplateBudget Budget => _templateSets.Budget;

    /// <summary>Adds it if it is new. Null when there are too many.</summary>
    public ObservationDomain? TryGetDomain(DomainKey key) =>
        _domains.GetValueOrDefault(key) ?? (_domains.Count == MaxDomains ? null : Add(key));

    /// <summary>For templates that did not come in a message.</summary>
    public void NoticeTemplates(ObservationDomain domain) =>
        _earlyData.Notice([.. domain.Templates.All.Select(each => each.Template)], domain);

    /// <summary>Settles the waiting data that no further datagram may come to release.</summary>
    public void PassTime(long now)
    {
        _earlyData.DropOverdue(now);
        foreach (var domain in _domains.Values)
        {
            if (now - domain.LastHeard >= BurstPause)
            {
                _earlyData.EndMessage(domain, hadFlows: true);
            }
        }
    }

    public void ForgetExporters()
    {
        _earlyData.StopWaiting();
        _dataSets.ForgetConnections();
        _templateSets.Budget.Reset();
        _domains.Clear();
        _samplers.Clear();
    }

    /// <summary>False when the message was unusable from its first set on.</summary>
    public bool Decode(in ExportMessage message, Sender sender, long arrival)
    {
        var stream = new StreamKey(sender.Address, sender.Port, message.Protocol, message.Domain);
        if (_output.Exporters.Admit(stream) is not { } sequence || FindDomain(stream) is not { } domain)
        {
            return false;
        }

        domain.LastHeard = arrival;
        _earlyData.DropOverdue(arrival);
        var sets = message.Sets;
        var (hasSets, areAllCounted, flows, options) = (false, true, 0, 0);
        while (sets.TryRead(out var id, out var leadAndBody))
        {
            hasSets = true;
            if (id < Template.FirstId)
            {
                var body = leadAndBody[Record.Lead..];
                _earlyData.Notice(_templateSets.Read(id, body, message.Syntax, domain.Templates, sender.Port), domain);
            }
            else if (domain.Templates.Find(id, sender.Port) is { } template)
            {
                var count = _dataSets.Decode(template, leadAndBody, message.Clock, domain);
                areAllCounted &= count is not null;
                (template.IsOptions ? ref options : ref flows) += count ?? 0;
            }
            else
            {
                areAllCounted = false;
                _earlyData.Keep(new WaitingSet(
                    domain, id, sender.Port, message.Clock, leadAndBody.ToArray(), arrival, _output.Problems.Place));
            }
        }

        _earlyData.EndMessage(domain, hadFlows: flows > 0);
        RecordCounts? records = areAllCounted && !sets.IsMalformed ? new RecordCounts(flows, options) : null;
        sequence.Observe(message.Sequence, message.Clock.Uptime, records);
        if (sets.IsMalformed)
        {
            _output.Problems.Skip(SkipReason.MalformedDatagram, "a set's length does not fit the datagram");
        }

        return hasSets || !sets.IsMalformed;
    }

    private ObservationDomain? FindDomain(in StreamKey stream)
    {
        var key = new DomainKey(stream.Exporter, stream.Protocol, stream.Domain);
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

    private ObservationDomain Add(DomainKey key)
    {
        var samplers = _samplers[key.Exporter] = _samplers.GetValueOrDefault(key.Exporter) ?? new SamplingRates();
        return _domains[key] = new ObservationDomain(key.Exporter, samplers);
    }
}
