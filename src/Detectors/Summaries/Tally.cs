using System.Runtime.CompilerServices;

namespace Anomaly.Detectors.Summaries;

/// <summary>
/// An amount of traffic in one bin: the estimated totals, and the sampled counts that they are based on.
/// </summary>
/// <param name="Flows">Estimated records, as exported.</param>
/// <param name="Packets">Estimated packets on the wire.</param>
/// <param name="Bytes">Estimated bytes on the wire.</param>
/// <param name="SeenFlows">Records in our sample.</param>
/// <param name="SeenPackets">Packets of those records that the exporter sampled.</param>
public readonly record struct Tally(double Flows, double Packets, double Bytes, double SeenFlows, double SeenPackets)
{
    public Volume Volume => new(Flows, Packets, Bytes);

    public double BytesPerPacket => Packets > 0 ? Bytes / Packets : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tally operator +(in Tally left, in Tally right) => new(
        left.Flows + right.Flows,
        left.Packets + right.Packets,
        left.Bytes + right.Bytes,
        left.SeenFlows + right.SeenFlows,
        left.SeenPackets + right.SeenPackets);
}
