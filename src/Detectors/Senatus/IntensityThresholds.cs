using Anomaly.Core;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Senatus;

/// <summary>θ₁, θ₂ and θ₃: how many flows in one bin count as a DDoS, a DoS and a network scan.</summary>
public sealed class IntensityThresholds(SenatusOptions options) : ITeachable
{
    private const int MinLabels = 5;
    private const int MaxLabels = 256;

    /// <summary>The lower limit of a learned threshold, because any normal host has a few flows.</summary>
    private const double MinThreshold = 5;

    private readonly Dictionary<IncidentKind, LearnedThreshold> _thresholds = new()
    {
        [IncidentKind.Ddos] = new(options.DdosFlows),
        [IncidentKind.Dos] = new(options.DosFlows),
        [IncidentKind.NetworkScan] = new(options.ScanFlows),
    };

    /// <param name="signature">DDoS, DoS or network scan.</param>
    public double Of(IncidentKind signature) => _thresholds[signature].Flows;

    public void Teach(LabelledAnomaly anomaly)
    {
        if (!double.IsFinite(anomaly.Intensity) || anomaly.Intensity < 0)
        {
            throw new ArgumentException($"an intensity is a number of flows, not {anomaly.Intensity}", nameof(anomaly));
        }

        // A port scan is many flows between two hosts, which is the signature of a DoS.
        var signature = anomaly.Kind == IncidentKind.PortScan ? IncidentKind.Dos : anomaly.Kind;
        if (_thresholds.TryGetValue(signature, out var threshold))
        {
            threshold.Labels.Add(anomaly);
            if (threshold.Labels.Count >= MinLabels)
            {
                threshold.Flows = Learn(threshold);
            }
        }
    }

    /// <summary>
    /// Checks both the estimated and the sampled number of flows, because on a busy link one sampled flow represents
    /// many.
    /// </summary>
    internal bool IsReached(IncidentKind signature, double flows, double seen)
    {
        var threshold = _thresholds[signature];
        return flows >= threshold.Flows && seen >= Math.Min(threshold.Flows, threshold.Initial);
    }

    private double Learn(LearnedThreshold threshold)
    {
        var learned = RandomDecisionTrees.LeastIntensityOfAttack(threshold.Labels);
        if (options.OnlyFalseAlarmsRaiseThresholds || double.IsInfinity(learned))
        {
            var aboveFalseAlarms = threshold.Labels.Max(label => label.IsAttack ? 0 : label.Intensity + 1);
            learned = Math.Min(learned, Math.Max(threshold.Initial, aboveFalseAlarms));
        }

        return Math.Max(learned, Math.Min(MinThreshold, threshold.Initial));
    }

    private sealed class LearnedThreshold(double initial)
    {
        public double Initial { get; } = initial;

        public double Flows { get; set; } = initial;

        public SlidingWindow<LabelledAnomaly> Labels { get; } = new(MaxLabels);
    }
}
