using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Decodes the sets of NetFlow v9 and IPFIX messages, and keeps what each exporter has announced.</summary>
internal sealed class SetDecoder
{
    /// <summary>
    /// In milliseconds. A burst of templates and options has ended after this long without a message.
    /// </summary>
    private const int BurstTimeout = 500;

    private readonly FlowWriter _output;
    private readonly TemplateSetReader _templateSets;
    private readonly DataSetDecoder _dataSets;
    private readonly PendingSetDecoder _pendingSets;
    private long _removalsSeen;

    public SetDecoder(FlowWriter output, ReadOptions options)
    {
        _output = output;
        Domains = new ObservationDomainTable(output.Problems);
        _templateSets = new TemplateSetReader(output.Problems);
        _dataSets = new DataSetDecoder(output, options, Reported);
        _pendingSets = new PendingSetDecoder(_dataSets, output.Problems, options.TemplateWait);
        output.Exporters.Closing += _pendingSets.ReleaseAll;
    }

    public IEnumerable<(Address Exporter, ushort TemplateId)> MissingTemplates => _pendingSets.MissingTemplates;

    public ObservationDomainTable Domains { get; }

    public ReportedFlowStore Reported { get; } = new();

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
        foreach (var domain in Domains.All)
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
        Domains.Clear();
    }

    /// <summary>Keeps all senders within the total memory, and skips the pending data of removed domains.</summary>
    public void EnforceLimits()
    {
        Domains.EnforceTotalMemory();
        if (Domains.Removals != _removalsSeen)
        {
            _removalsSeen = Domains.Removals;
            _pendingSets.ReleaseOfRemovedDomains();
        }
    }

    /// <summary>False when the message was unusable from its first set on.</summary>
    public bool Decode(in ExportMessage message, ExportSender sender, long arrival)
    {
        var stream = new ExportStreamKey(sender.Address, sender.Port, message.Protocol, message.Domain);
        if (_output.Exporters.Admit(sender.Address, stream, message.Bytes, arrival) is not { } sequence)
        {
            return true;
        }

        var key = new ObservationDomainKey(sender.Address, message.Protocol, message.Domain);
        if (Domains.Use(key, arrival) is not { } domain)
        {
            return false;
        }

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
                    _templateSets.Read(id, body, message.Syntax, domain, sender.Port), domain);
            }
            else if (domain.Templates.Use(id, sender.Port, arrival) is { } template)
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
        EnforceLimits();
        RecordCounts? records = areAllCounted && !sets.IsMalformed ? new RecordCounts(flows, options) : null;
        sequence.Observe(message.Sequence, message.Clock.Uptime, records);
        if (sets.IsMalformed)
        {
            _output.Problems.Skip(SkipReason.MalformedDatagram, "a set's length does not fit the datagram");
        }

        return hasSets || !sets.IsMalformed;
    }
}
