namespace Anomaly.Detectors.Diagnosis.Scans;

/// <summary>A period over which probes add up, and how many new targets in it make a scan.</summary>
/// <param name="Period">Zero for one bin.</param>
/// <param name="FewestUnexposed">The threshold on a link that scanners seldom reach.</param>
/// <param name="FewestExposed">The threshold on a link with constant background scans from the internet.</param>
internal readonly record struct ScanWindow(TimeSpan Period, int FewestUnexposed, int FewestExposed)
{
    /// <summary>The factor by which a sum decays in the given milliseconds.</summary>
    public float DecayAfter(long elapsed) =>
        Period == TimeSpan.Zero ? 0 : (float)Math.Exp(-Math.Max(0, elapsed) / Period.TotalMilliseconds);
}

/// <summary>Every threshold of the rules for scans. Counts are of sampled records.</summary>
internal sealed record ScanThresholds(Sensitivity Sensitivity)
{
    /// <summary>One bin, then three decaying sums. A slower scan needs more evidence than a faster one.</summary>
    public static IReadOnlyList<ScanWindow> Windows { get; } =
    [
        new(TimeSpan.Zero, FewestUnexposed: 30, FewestExposed: 35),
        new(TimeSpan.FromMinutes(10), FewestUnexposed: 40, FewestExposed: 70),
        new(TimeSpan.FromHours(1), FewestUnexposed: 50, FewestExposed: 120),
        new(TimeSpan.FromDays(1), FewestUnexposed: 200, FewestExposed: 600),
    ];

    public RiseThresholds Rise { get; } = new(Sensitivity);

    /// <summary>On an exposed link, a scan of fewer targets than this, before sampling, is a background scan.</summary>
    public double FewestRealTargets { get; } = 80;

    /// <summary>This share of a window's threshold, in one bin, counts as <see cref="Strength.Trace"/>.</summary>
    public double TraceShare { get; } = 0.5;

    /// <summary>A known scan continues in a bin that has this share of its average probes.</summary>
    public double ContinuingShare { get; } = 0.1;

    /// <summary>This ratio of ports to hosts makes a port scan, and of hosts to ports a network scan.</summary>
    public double ManyTimes { get; } = 3;

    /// <summary>A number of hosts, sources, or probes of web ports, that is too large to be random.</summary>
    public int Many { get; } = 16;

    /// <summary>
    /// The share of repeated probes that indicates a poller, and of data flows that indicates a browser.
    /// </summary>
    public double StrayShare { get; } = 0.05;

    /// <summary>The share of answered datagrams that marks a resolver.</summary>
    public double AnsweredShare { get; } = 0.25;

    /// <summary>The minimum probes/s above the baseline for a distributed scan of one port.</summary>
    public double LeastDistributedRate { get; } = Sensitivity.Minimum(100);

    public double FewestTargets(ScanWindow window, bool isExposed, uint sampling) => Sensitivity.Minimum(
        isExposed ? Math.Max(window.FewestExposed, FewestRealTargets / sampling) : window.FewestUnexposed);
}
