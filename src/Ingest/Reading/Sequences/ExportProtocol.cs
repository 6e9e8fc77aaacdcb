namespace Anomaly.Ingest;

internal enum ExportProtocol
{
    NetFlowV5,
    NetFlowV9,
    Ipfix,
    Sflow,
}
