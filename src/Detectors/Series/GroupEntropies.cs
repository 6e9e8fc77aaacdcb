using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Igte;

/// <summary>How evenly a bin's traffic is spread over the hash groups, in nats.</summary>
/// <param name="Traffic">IGTE: the entropy of bytes.</param>
/// <param name="Flows">IGFE: the entropy of flow records.</param>
public sealed record GroupEntropies(double Traffic, double Flows)
{
    public static GroupEntropies Of(IEnumerable<double> groupBytes, IEnumerable<double> groupFlows) =>
        new(EntropyOf(groupBytes), EntropyOf(groupFlows));

    private static double EntropyOf(IEnumerable<double> groups)
    {
        var entropy = default(Entropy);
        foreach (var weight in groups)
        {
            entropy.Add(weight);
        }

        return entropy.Nats;
    }
}
