using Anomaly.Core;
using Anomaly.Detectors.Probing;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Scans;

/// <summary>The probes of one source in one bin.</summary>
internal record struct ProbeBin(ProbeCounts Counts, Volume Volume, Prefix? Cover, long FirstProbe);

/// <summary>A scan that was found, with its probes in the bins in which it was active.</summary>
internal sealed record KnownScan(EventDescription What, double Flows, int Bins);

/// <summary>One source's probing with one protocol, summed over each <see cref="ScanWindow"/>.</summary>
/// <remarks>Member names are part of the snapshot format and must not change.</remarks>
internal sealed class ProbeHistory
{
    private const long PauseThatEndsEpisode = TimeSpan.MillisecondsPerHour;

    public ProbeCounts[] Sums { get; set; } = new ProbeCounts[ScanThresholds.Windows.Count];

    /// <summary>The counts over about an hour. Unlike the sums, they are not cleared when a scan is found.</summary>
    public ProbeCounts Lately { get; set; }

    public long Updated { get; set; }

    public ProbeBin Latest { get; set; }

    public long EpisodeStart { get; set; }

    /// <summary>The episode's probes before the latest bin.</summary>
    public Volume Earlier { get; set; }

    public Prefix? EpisodeCover { get; set; }

    public KnownScan? Scan { get; set; }

    /// <summary>The evidence against the source, with a slow decay. Sources with the least are evicted first.</summary>
    public float WeightAt(long time) =>
        Math.Max(Lately.Targets, Sums.Max(sum => sum.Targets)) * ScanThresholds.Windows[^1].DecayAfter(time - Updated);

    public void Add(in ProbeBin bin, long binStart)
    {
        var elapsed = binStart - Updated;
        for (var window = 0; window < Sums.Length; window++)
        {
            Sums[window] = Sums[window].DecayedPlus(ScanThresholds.Windows[window].DecayAfter(elapsed), bin.Counts);
        }

        Lately = Lately.DecayedPlus((float)Math.Exp(-(double)Math.Max(0, elapsed) / PauseThatEndsEpisode), bin.Counts);
        if (Latest.Counts.Probes == 0 || elapsed > PauseThatEndsEpisode)
        {
            (EpisodeStart, Earlier, EpisodeCover, Scan) = (bin.FirstProbe, default, bin.Cover, null);
        }
        else
        {
            Earlier += Latest.Volume;
            EpisodeCover = bin.Cover is { } cover ? EpisodeCover?.Cover(cover) : null;
        }

        (Latest, Updated) = (bin, binStart);
    }

    public FanOut FanOutIn(int window, Address source, byte protocol, double threshold) => window > 0
        ? new FanOut(source, protocol, Sums[window], threshold, EpisodeStart, Earlier, EpisodeCover)
        : new FanOut(source, protocol, Sums[0], threshold, Latest.FirstProbe, Earlier: default, Latest.Cover);

    /// <summary>Otherwise a one-minute scan would keep its source above the slower thresholds for days.</summary>
    public void ClearSlowerThan(int window) => Sums.AsSpan(window + 1).Clear();
}
