using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Decides when a data set that arrived before its template is decoded or skipped.</summary>
internal sealed class PendingSetDecoder
{
    private readonly DataSetDecoder _decoder;
    private readonly InputProblemLog _problems;
    private readonly PendingDataSetBuffer _buffer;

    public PendingSetDecoder(DataSetDecoder decoder, InputProblemLog problems, TimeSpan maxWait)
    {
        _decoder = decoder;
        _problems = problems;
        _buffer = new PendingDataSetBuffer(DecodeOrSkip, maxWait);
    }

    public IEnumerable<(Address Exporter, ushort TemplateId)> MissingTemplates => _buffer.Awaited
        .Where(awaited => !awaited.Domain.ArrivedTemplates.Contains(awaited.TemplateId))
        .Select(awaited => (awaited.Domain.Exporter, awaited.TemplateId));

    public void Add(PendingDataSet set) => _buffer.Add(set);

    /// <summary>Pending options records are applied at once, because flows depend on them.</summary>
    public void OnTemplatesDefined(ReadOnlySpan<ExportTemplate> defined, ObservationDomain domain)
    {
        foreach (var template in defined)
        {
            if (template.IsOptions)
            {
                _buffer.Release(domain, template.Id);
            }
            else if (_buffer.Awaits(domain, template.Id))
            {
                domain.ArrivedTemplates.Add(template.Id);
            }
        }
    }

    /// <summary>
    /// Exporters send templates and options in one burst, in any order. So pending flows are held even after their
    /// template arrives, until a sampling rate arrives or the exporter sends flows again.
    /// </summary>
    public void EndMessage(ObservationDomain domain, bool hadFlows)
    {
        if (domain.ArrivedTemplates.Count == 0 || (!hadFlows && domain.Sessions.Latest.First is null))
        {
            return;
        }

        foreach (var id in domain.ArrivedTemplates)
        {
            _buffer.Release(domain, id);
        }

        domain.ArrivedTemplates.Clear();
    }

    public void ReleaseExpired(long now) => _buffer.ReleaseExpired(now);

    public void ReleaseOfRemovedDomains()
    {
        foreach (var (domain, templateId) in _buffer.Awaited.Where(awaited => awaited.Domain.IsReleased).ToList())
        {
            _buffer.Release(domain, templateId);
        }
    }

    public void ReleaseAll() => _buffer.ReleaseAll();

    private void DecodeOrSkip(PendingDataSet set)
    {
        if (set.FindTemplate() is { } template)
        {
            _decoder.Decode(template, set.PrefixedBody, set.Clock, set.Domain, set.Port);
        }
        else
        {
            var problem =
                $"template {set.TemplateId} of {ExportSender.NameOf(set.Domain.Exporter)} did not come in time";
            _problems.SkipAt(set.Location, SkipReason.UnknownTemplate, problem);
        }
    }
}
