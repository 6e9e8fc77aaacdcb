using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Turns flows into the datagrams in which their routers would export them.</summary>
public static class ExportEncoder
{
    /// <summary>The header of NetFlow v5 has 14 bits for the rate.</summary>
    public const uint MostV5Sampling = 0x3FFF;

    /// <summary>
    /// The datagrams in the order of time, each of at most 1,400 bytes (1,464 in NetFlow v5). They are made as they
    /// are read. sFlow has a sample for each sampled packet, so it keeps a flow's packets and bytes but not the record.
    /// </summary>
    /// <param name="flows">
    /// In the order of export, as from <see cref="SimulatedLink.Flows"/>, with counts that are multiples of the rate.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The format is NetFlow v5, and a flow is IPv6 or its sampling rate does not fit the header.
    /// </exception>
    public static IEnumerable<ExportDatagram> Encode(IEnumerable<Flow> flows, ExportFormat format)
    {
        var encoders = new Dictionary<(Address, uint), IStreamEncoder>();
        var timed = format == ExportFormat.Sflow ? FlowToPacketSplitter.Of(flows) : AtExport(flows);
        foreach (var (now, due) in BySecond(timed))
        {
            foreach (var group in due.GroupBy(flow => (flow.Exporter, flow.Sampling)))
            {
                if (!encoders.TryGetValue(group.Key, out var encoder))
                {
                    var (exporter, sampling) = group.Key;
                    var stream = new ExportStream(exporter, sampling, (uint)encoders.Count + 1, boot: now - Period.Day);
                    encoders.Add(group.Key, encoder = EncoderOf(format, stream));
                }

                foreach (var datagram in encoder.Encode([.. group], now))
                {
                    yield return datagram;
                }
            }
        }
    }

    private static IStreamEncoder EncoderOf(ExportFormat format, ExportStream stream) => format switch
    {
        ExportFormat.NetflowV5 => new NetFlowV5Encoder(stream),
        ExportFormat.NetflowV9 => new NetFlowV9AndIpfixEncoder(stream, isIpfix: false),
        ExportFormat.Ipfix => new NetFlowV9AndIpfixEncoder(stream, isIpfix: true),
        _ => new SflowEncoder(stream),
    };

    /// <summary>A record leaves when the second in which it expired is over.</summary>
    private static IEnumerable<(long Time, Flow Flow)> AtExport(IEnumerable<Flow> flows) =>
        flows.Select(flow => (Math.Max(flow.End, SimulatedExporter.ExportTimeOf(flow)) + Period.Second, flow));

    private static IEnumerable<(long Now, List<Flow> Due)> BySecond(IEnumerable<(long Time, Flow Flow)> timed)
    {
        var now = 0L;
        var due = new List<Flow>();
        foreach (var (time, flow) in timed)
        {
            if (time >= now + Period.Second)
            {
                yield return (now, due);
                (now, due) = (time / Period.Second * Period.Second, []);
            }

            due.Add(flow);
        }

        yield return (now, due);
    }
}
