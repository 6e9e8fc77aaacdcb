namespace Anomaly.Ingest;

/// <summary>A data set that arrived before its template, with all that is needed to decode it later.</summary>
/// <param name="Arrival">Milliseconds since 1970.</param>
internal sealed record PendingDataSet(
    ObservationDomain Domain,
    ushort TemplateId,
    ushort Port,
    ExportClock Clock,
    byte[] PrefixedBody,
    long Arrival,
    InputLocation Location)
{
    public ExportTemplate? FindTemplate() => Domain.Templates.Find(TemplateId, Port);
}
