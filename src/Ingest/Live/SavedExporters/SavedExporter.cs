namespace Anomaly.Ingest.Live;

/// <summary>An exporter that has sent flow records to this or another collector.</summary>
/// <param name="Sender">The source address of its datagrams, which differs for a relayed sFlow agent.</param>
/// <param name="LastRecord">When its latest record arrived, in milliseconds since 1970.</param>
internal sealed record SavedExporter(string Address, string Sender, ExportProtocol Protocol, long LastRecord)
{
    public bool IsValid() => Core.Address.TryParse(Address, out _) && Core.Address.TryParse(Sender, out _);
}
