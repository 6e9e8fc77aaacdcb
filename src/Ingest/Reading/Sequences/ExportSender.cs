using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Where an export datagram came from. Unspecified for the messages of an IPFIX file.</summary>
internal readonly record struct ExportSender(Address Address, ushort Port)
{
    public static string NameOf(Address exporter) => exporter.IsUnspecified ? "the exporter" : exporter.ToString();
}
