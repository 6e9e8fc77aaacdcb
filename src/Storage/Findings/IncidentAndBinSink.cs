using Anomaly.Core;
using Anomaly.Storage.Incidents;
using Anomaly.Storage.Series;

namespace Anomaly.Storage.Findings;

internal sealed class IncidentAndBinSink(RecentIncidents incidents, ClosedBinWriter bins) : IIncidentAndBinSink
{
    public void Record(Incident incident) => incidents.Record(incident);

    public void Record(BinReport bin) => bins.Add(bin);
}
