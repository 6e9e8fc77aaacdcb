namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>
/// The thresholds of <see cref="FloodRule"/>. Those for hosts and prefixes do not depend on the link's size.
/// </summary>
internal sealed record FloodThresholds(Sensitivity Sensitivity)
{
    public RiseThresholds Rise { get; } = new(Sensitivity);

    /// <summary>The minimum rate of a flood, in packets/s above the baseline.</summary>
    public double LeastRate { get; } = Sensitivity.Minimum(100);

    /// <summary>
    /// The minimum packets/s for a flood that is in doubt, has few flows, or has lasted only seconds.
    /// </summary>
    public double SeriousRate { get; } = Sensitivity.Minimum(2000);

    public double CriticalRate { get; } = 20_000;

    public double CriticalBitRate { get; } = 1e9;

    /// <summary>
    /// A multiple of the bit rate limit. Above it, even a download or a flash crowd is reported, in doubt.
    /// </summary>
    public double Ceiling { get; } = 10;

    /// <summary>Pairs of source address and port. Fewer could be calls, streams or tunnels.</summary>
    public int ManySenders { get; } = 20;

    /// <summary>More senders than a game or a peer-to-peer swarm has, so they are forged or a botnet.</summary>
    public int VeryManySenders { get; } = 1000;

    /// <summary>In seconds. A flow that lasts this long comes from an open socket and is not forged.</summary>
    public double LongFlow { get; } = 5;

    /// <summary>One host is not expected to get one-way streams from this many sources.</summary>
    public int ManySources { get; } = 100;

    /// <summary>If this share of the records has one size or one set of flags, it indicates an attack tool.</summary>
    public double UniformShare { get; } = 0.9;

    /// <summary>In bytes. The size of a full packet, as in transfers, tunnels and video.</summary>
    public double FullPacket { get; } = 1100;

    /// <summary>In bytes. The size of a packet that has only headers.</summary>
    public double BarePacket { get; } = 64;

    /// <summary>In bytes. The smallest answer that counts as amplified.</summary>
    public double AmplifiedPacket { get; } = 200;

    /// <summary>Even a download is acknowledged with about this share of its packets.</summary>
    public double AnswerShare { get; } = 0.1;

    /// <summary>A download has at most so many acknowledgements for each request of its clients.</summary>
    public double AcksPerRequest { get; } = 5;

    /// <summary>Packets/s of background scans to each IPv4 address. It is the baseline until one is learned.</summary>
    public double BackgroundRate { get; } = 0.2;

    public LinkFloodThresholds Link { get; } = new(Sensitivity);
}

/// <summary>
/// Thresholds for traffic that doubles the whole link, as in a packet capture of an attack. Such traffic is reported
/// even below the minimum flood rate.
/// </summary>
internal sealed record LinkFloodThresholds(Sensitivity Sensitivity)
{
    public double FewestPackets { get; } = Sensitivity.Minimum(150);

    /// <summary>On a link without background scans, this smaller number of flows is enough.</summary>
    public double FewestUnexposedFlows { get; } = Sensitivity.Minimum(50);

    /// <summary>One web page can open half as many connections.</summary>
    public double FewestConnections { get; } = Sensitivity.Minimum(250);

    /// <summary>Packets a second; faster than pings and retries.</summary>
    public double LeastRate { get; } = 5;
}
