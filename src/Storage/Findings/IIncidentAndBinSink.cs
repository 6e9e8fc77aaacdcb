using Anomaly.Core;

namespace Anomaly.Storage.Findings;

/// <summary>Receives the results of detection. No call blocks, even if the database is slow or down.</summary>
internal interface IIncidentAndBinSink
{
    /// <summary>An incident has opened, changed or ended.</summary>
    void Record(Incident incident);

    void Record(BinReport bin);
}
