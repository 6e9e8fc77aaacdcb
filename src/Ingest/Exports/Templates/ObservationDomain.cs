using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// The state needed to decode the records of one observation domain: templates, sampling rates and boot time.
/// </summary>
internal sealed class ObservationDomain(Address exporter, SamplingRates samplersOfExporter)
{
    public Address Exporter => exporter;

    /// <summary>When its latest message arrived, in milliseconds since 1970.</summary>
    public long LastReceived { get; set; }

    public TemplateStore Templates { get; } = new();

    public SamplingRates Rates { get; } = new(samplersOfExporter);

    /// <summary>What IPFIX uptime stamps count from, in milliseconds since 1970.</summary>
    public long? BootTime { get; set; }

    /// <summary>The flow templates that have arrived for pending data sets that are not decoded yet.</summary>
    public HashSet<ushort> ArrivedTemplates { get; } = [];

    /// <summary>How many records without their own sampling rate were decoded before a rate was announced.</summary>
    public long RecordsBeforeRate { get; set; }
}
