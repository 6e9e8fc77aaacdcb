namespace Anomaly.Simulation;

/// <param name="Frequency">How many real conversations begin, relative to the other sources.</param>
/// <param name="LongestDuration">How far back a conversation that is still running can have begun.</param>
internal sealed record TrafficSourceProfile(double Frequency, SizeDistribution Sizes, long LongestDuration)
{
    /// <summary>
    /// How many equal connections a conversation opens at once. Use it only for sizes that are always sampled.
    /// </summary>
    public int Connections { get; init; } = 1;
}
