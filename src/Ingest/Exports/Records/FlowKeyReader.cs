using Anomaly.Core;
using static Anomaly.Ingest.InformationElement;

namespace Anomaly.Ingest;

/// <summary>Hashes the fields by which an exporter tells its flows apart, to find a flow's earlier record.</summary>
internal sealed class FlowKeyReader(RecordLayout layout)
{
    private readonly RecordField[] _keyFields = Array.FindAll(
        [layout.Find(FlowDirection), layout.Find(IpClassOfService), layout.Find(VlanId), layout.Find(FlowId)],
        field => field.Exists);

    // The source port is left out, because an exporter may change it.
    public ulong KeyOf(DataRecord record, in Flow flow, in ExportStreamKey stream)
    {
        var key = StableHash.Combine(flow.TupleHash(), ((ulong)stream.Domain << 32) | flow.InputInterface);
        foreach (var field in _keyFields)
        {
            key = StableHash.Combine(key, record[field]);
        }

        return stream.Exporter.Hash(key);
    }
}
