namespace Anomaly.Simulation;

/// <summary>One kind of background traffic, before sampling. The exporter does the sampling.</summary>
internal interface ITrafficSource
{
    TrafficSourceProfile Profile { get; }

    /// <summary>How busy the source is, where 1 is its normal rate.</summary>
    double ActivityAt(long time);

    /// <summary>
    /// Generates a conversation with at most the given number of packets, in both directions together.
    /// </summary>
    Conversation Draw(long start, long packets, Prng random);
}
