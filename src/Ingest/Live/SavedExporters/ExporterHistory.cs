using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>
/// When each exporter last sent a record to any run or node of the service. Times are milliseconds since 1970.
/// </summary>
internal sealed class ExporterHistory(ExporterTable exporters)
{
    private Dictionary<Address, SavedExporter> _known = [];
    private long _mergedAt;

    /// <summary>Whether an exporter has begun to send records since the last merge.</summary>
    public bool HasNewExporter => exporters.LastFirstRecord > _mergedAt;

    /// <summary>
    /// The exporters that no node had heard lately at the last merge. Later times are not known, so a store that is
    /// unavailable does not make the exporters of other nodes silent.
    /// </summary>
    public IEnumerable<SavedExporter> Silent =>
        _known.Values.Where(exporter => _mergedAt - exporter.LastRecord > ExporterTable.MaxSilence);

    public long? LastRecordOf(Address exporter) => _known.GetValueOrDefault(exporter)?.LastRecord;

    /// <summary>Whether the exporter has stopped sending to this node, and has sent to another since.</summary>
    public bool HasMoved(ExporterState state, long now) =>
        now - state.LastReceived > ExporterTable.MaxSilence && LastRecordOf(state.Address) > state.LastReceived;

    /// <returns>The stored exporters and this collector's, by address, within the quotas.</returns>
    public IReadOnlyList<SavedExporter> Merge(IEnumerable<SavedExporter> stored, long now)
    {
        var own = exporters.All
            .Where(state => state.LastRecord is not null)
            .Select(state => new SavedExporter(
                state.Address.ToString(), state.Sender.ToString(), state.Protocol, state.LastRecord!.Value));
        _known = stored.Concat(_known.Values).Concat(own)
            .Where(exporter => IsCurrent(exporter, now))
            .OrderByDescending(exporter => exporter.LastRecord)
            .DistinctBy(exporter => Address.Parse(exporter.Address))
            .GroupBy(exporter => exporter.Sender)
            .OrderBy(sender => sender.Count())
            .SelectMany(sender => sender.Take(SenderQuota.Exporters.PerSender))
            .Take(SenderQuota.Exporters.Total)
            .ToDictionary(exporter => Address.Parse(exporter.Address));
        _mergedAt = now;
        return [.. _known.OrderBy(each => each.Key).Select(each => each.Value)];
    }

    // An exporter that was taken out of the allowed senders is not expected to send.
    private bool IsCurrent(SavedExporter exporter, long now) =>
        exporter.LastRecord >= now - ExporterTable.IdleTimeout
        && exporter.LastRecord <= now + ExporterTable.IdleTimeout
        && !exporters.IsRejected(exporters.TrustOf(Address.Parse(exporter.Sender)));
}
