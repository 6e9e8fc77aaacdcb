using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The datagrams of one router at one sampling rate, with their sequence numbers.</summary>
/// <param name="domain">Distinguishes the streams when a collector receives them all from one address.</param>
/// <param name="boot">When the router started, in milliseconds since 1970; a whole second.</param>
internal sealed class ExportStream(Address exporter, uint sampling, uint domain, long boot)
{
    public Address Exporter => exporter;

    public uint Sampling => sampling;

    public uint Domain => domain;

    public uint DatagramsSent { get; private set; }

    public uint RecordsSent { get; private set; }

    /// <summary>Wraps after 49.7 days, as a router's does.</summary>
    public uint UptimeAt(long time) => (uint)(time - boot);

    public ExportDatagram Send(long time, WireWriter payload, int records)
    {
        DatagramsSent++;
        RecordsSent += (uint)records;
        return new ExportDatagram(time, Exporter, payload.ToArray(), records);
    }
}

/// <summary>Encodes one <see cref="ExportStream"/>.</summary>
internal interface IStreamEncoder
{
    /// <param name="now">A whole second, because most headers have no finer resolution.</param>
    IEnumerable<ExportDatagram> Encode(IReadOnlyList<Flow> flows, long now);
}
