using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// The state needed to decode the records of one observation domain: templates, sampling rates and boot time.
/// </summary>
internal sealed class ObservationDomain(ObservationDomainKey key, ExporterSamplers samplers)
{
    public Address Exporter => key.Exporter;

    /// <summary>When its latest message arrived, in milliseconds since 1970.</summary>
    public long LastReceived { get; set; }

    public TemplateStore Templates { get; } = new();

    public DomainSessions Sessions { get; } = new(samplers);

    /// <summary>The flow templates that have arrived for pending data sets that are not decoded yet.</summary>
    public HashSet<ushort> ArrivedTemplates { get; } = [];

    /// <summary>How many records without their own sampling rate were decoded before a rate was announced.</summary>
    public long RecordsBeforeRate { get; set; }

    public ExportStreamKey StreamOf(ushort port) => new(key.Exporter, port, key.Protocol, key.Id);
}
