using Anomaly.Simulation;

namespace Anomaly.Evaluation.Experiments.Admire;

/// <summary>An unsampled link like ADMIRE's traces: it has dozens of attackers, most of them small.</summary>
internal static class SmallAttackerScenario
{
    private const int Scanners = 36;
    private const int Flooders = 4;
    private const double MinProbes = 600;
    private const double MaxProbes = 6000;

    private static readonly ScanProbe[] Probes =
        [ScanProbe.Syn, ScanProbe.Syn, ScanProbe.Connect, ScanProbe.Udp, ScanProbe.Fin];

    public static SimulatedLink OnLink(LinkOptions link)
    {
        var random = new Random(unchecked((int)link.Seed));
        var scans = Enumerable.Range(0, Scanners).Select(number => Scan(number, link, random));
        var floods = Enumerable.Range(0, Flooders).Select(_ => Flood(link, random));
        return new SimulatedLink(link, [.. scans, .. floods]);
    }

    private static AnomalySpec Scan(int number, LinkOptions link, Random random)
    {
        var when = Sometime(LogUniform(10, link.Duration.TotalSeconds, random), link, random);
        var share = LogUniform(MinProbes, MaxProbes, random) / when.Length.TotalMinutes / link.RecordsPerMinute;
        var probe = Probes[random.Next(Probes.Length)];
        return number % 4 == 0 ? new PortScanSpec(probe, when, share) : new NetworkScanSpec(probe, when, share);
    }

    /// <summary>Short, because even the weakest flood has more records than the whole link.</summary>
    private static FloodSpec Flood(LinkOptions link, Random random) =>
        new(FloodVector.Syn, Sometime(LogUniform(3, 30, random), link, random), Share: 1) { SingleSource = true };

    private static Timing Sometime(double seconds, LinkOptions link, Random random)
    {
        var length = TimeSpan.FromSeconds((int)seconds);
        return new Timing(TimeSpan.FromSeconds(random.Next((int)(link.Duration - length).TotalSeconds)), length);
    }

    private static double LogUniform(double least, double most, Random random) =>
        least * Math.Pow(most / least, random.NextDouble());
}
