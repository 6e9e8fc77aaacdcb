using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>The exporter, protocol and export time from the header of a datagram.</summary>
/// <param name="Time">The exporter's clock in milliseconds since 1970; null for sFlow, which sends no time.</param>
internal readonly record struct ExportHeader(Address Exporter, ExportProtocol Protocol, long? Time)
{
    /// <summary>Null when the datagram has no whole header of a known protocol.</summary>
    public static ExportHeader? Of(ReadOnlySpan<byte> datagram, Address sender) => datagram switch
    {
        [0, NetFlowV5.Version, ..] when NetFlowV5.IsWhole(datagram) =>
            new(sender, ExportProtocol.NetFlowV5, NetFlowV5.ClockOf(datagram).Now),
        [0, NetFlowV9.Version, ..] when NetFlowV9.TryRead(datagram, out var packet) =>
            new(sender, packet.Protocol, packet.Clock.Now),
        [0, IpfixMessage.Version, ..] when IpfixMessage.TryRead(datagram, out var message) =>
            new(sender, message.Protocol, message.Clock.Now),
        _ when SflowDatagram.TryRead(datagram, out var samples) =>
            new(samples.ExporterAddress(sender), ExportProtocol.Sflow, Time: null),
        _ => null,
    };
}
