namespace Anomaly.Simulation;

/// <summary>The real flows and packets of a flood at full strength.</summary>
/// <param name="HasFixedFlows">True when the flows are always the same ones, and only their packets can vary.</param>
internal sealed record FloodVolume(double FlowsPerMinute, long PacketsPerFlow, bool HasFixedFlows)
{
    private const double MinPacketsPerSecond = 500;
    private const double MinAmplifiedPacketsPerSecond = 2000;
    private const double MinHugePacketsPerSecond = 10_000;

    /// <summary>How long a flow of several packets lasts, unless it lasts throughout.</summary>
    public long ShortFlowLength { get; private init; } = 12 * Period.Second;

    /// <summary>A new flow for each packet, or for each burst of an amplifier, whatever the sampling.</summary>
    public static FloodVolume ByRate(FloodPacketPattern signature, double packetsPerSecond, Prng random)
    {
        var packetsPerFlow = signature.IsAmplified ? (long)random.LogUniform(10, 300) : 1;
        return new FloodVolume(60 * packetsPerSecond / packetsPerFlow, packetsPerFlow, HasFixedFlows: false)
        {
            ShortFlowLength = Period.Second / 5,
        };
    }

    /// <summary>
    /// A new flow for each packet or burst, with enough flows to reach the anomaly's share of the records.
    /// </summary>
    public static FloodVolume ByRecords(FloodPacketPattern signature, AnomalyBuildInputs context, Prng random)
    {
        var records = Math.Max(1, context.RecordsPerMinute);
        var minPackets = 60 * (signature.IsAmplified ? MinAmplifiedPacketsPerSecond : MinPacketsPerSecond);

        // An amplifier sends a stream; a spoofing tool changes the address or the port with each packet.
        var packetsPerFlow = signature.IsAmplified ? (long)(context.Link.Sampling * random.Uniform(2, 10)) : 1;
        if (records * packetsPerFlow / context.Sampler.SeenProbability(packetsPerFlow) < minPackets)
        {
            packetsPerFlow = (long)Math.Ceiling(minPackets / records);
        }

        var flows = records / context.Sampler.SeenProbability(packetsPerFlow);
        return new FloodVolume(flows, packetsPerFlow, HasFixedFlows: false);
    }

    /// <summary>A fixed number of flows that carry the anomaly's share of the packets.</summary>
    public static FloodVolume ByPackets(int flows, AnomalyBuildInputs context, bool areHuge)
    {
        var min = areHuge ? MinHugePacketsPerSecond : MinPacketsPerSecond;
        var packetsPerMinute = 60 * Math.Max(context.PacketsPerSecond, min);
        return new FloodVolume(flows, (long)Math.Ceiling(packetsPerMinute / flows), HasFixedFlows: true);
    }

    /// <summary>The flows and packets sent in the given number of minutes at full strength.</summary>
    public (long Flows, long PacketsPerFlow) In(double minutes, Prng random) => HasFixedFlows
        ? ((long)FlowsPerMinute, (long)Math.Ceiling(PacketsPerFlow * minutes))
        : (Math.Max(1, random.Round(FlowsPerMinute * minutes)), PacketsPerFlow);
}
