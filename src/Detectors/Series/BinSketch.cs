using Anomaly.Core;
using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Igte;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Probing;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>One closed bin of a partition: its sample, and the next point of every series. Immutable.</summary>
public sealed record BinSketch
{
    private const int FewFlows = 32;

    internal static BinSketch Empty { get; } = new()
    {
        Start = 0,
        End = 0,
        IsComplete = true,
        Levels = [],
        Sample = [],
        Link = new LinkLevel(default, default, Step: 0),
        Targets = [],
        FanOuts = [],
        GroupEntropies = new GroupEntropies(0, 0),
    };

    public required long Start { get; init; }

    public required long End { get; init; }

    /// <summary>False when input is missing from the bin. Such a bin is evaluated, but updates no model.</summary>
    public required bool IsComplete { get; init; }

    /// <summary>The value of each of <see cref="DetectionSettings.Measures"/>; NaN where it is unknown.</summary>
    public required double[] Levels { get; init; }

    public required SampledFlow[] Sample { get; init; }

    public required LinkLevel Link { get; init; }

    /// <summary>Traffic by target and traffic class. Targets with negligible traffic are left out.</summary>
    public required Dictionary<TrafficKey, Tally> Targets { get; init; }

    /// <summary>The sources that probed most widely.</summary>
    public required FanOut[] FanOuts { get; init; }

    /// <summary>Whether the link gets constant background scans from external hosts.</summary>
    public bool IsExposed { get; init; }

    public required GroupEntropies GroupEntropies { get; init; }

    /// <summary>Null when ADMIRE is off, or the bin has too few flows for it.</summary>
    public SketchEntropies? SketchEntropies { get; init; }

    /// <summary>Null when SENATUS is off.</summary>
    public SmallFlowHistograms? Histograms { get; init; }

    /// <summary>The findings of the host groups.</summary>
    internal GroupReport Groups { get; init; } = GroupReport.Empty;

    internal InputProfile Input { get; init; } = new();

    internal double Seconds => (End - Start) / 1000.0;

    internal BinSketch With(GroupReport groups) => this with
    {
        Groups = groups,
        FanOuts = [.. groups.FanOuts.OrderByDescending(fanOut => fanOut.Counts.Targets / fanOut.Threshold)],
    };

    /// <summary>Keeps the series, and just enough of the sample to show what counts the input has.</summary>
    internal BinSketch WithoutAddresses() =>
        this with { Sample = Sample[..Math.Min(Sample.Length, FewFlows)], Targets = [] };

    internal EventTrafficTotals TotalsOfLink()
    {
        var hasPackets = Array.Exists(Sample, flow => flow.Flow.Has(FlowTraits.HasPackets));
        var (flows, packets, bytes) = Link.Total;
        return EventTrafficTotals.Of(Start, End, flows, hasPackets ? packets : null, bytes > 0 ? bytes : null);
    }
}
