namespace Anomaly.Simulation;

internal static class FloodVectorSets
{
    public static IReadOnlyList<FloodVector> All { get; } = Enum.GetValues<FloodVector>();

    /// <summary>The vectors that need no reflectors, and so can come from one host or from own hosts.</summary>
    public static IReadOnlyList<FloodVector> Direct { get; } =
    [
        FloodVector.Syn, FloodVector.Ack, FloodVector.Rst, FloodVector.Udp, FloodVector.UdpRandomPorts,
        FloodVector.Icmp, FloodVector.Fragments,
    ];
}
