using Anomaly.Detectors.Senatus;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Experiments.Senatus;

/// <summary>Which labels train the thresholds after a bin has been evaluated.</summary>
internal enum TrainingFeedback
{
    Nothing,

    /// <summary>The bin's attack, as in the paper.</summary>
    Attacks,

    /// <summary>The bin's attack and its false alarms, as an operator would label them.</summary>
    Verdicts,
}

/// <summary>Runs and scores the decision stage of one variant of SENATUS, one trace after another.</summary>
internal sealed class SenatusRun(SenatusOptions options, TrainingFeedback feedback)
{
    private int _cleanBins;
    private int _anomalousCleanBins;

    public IntensityThresholds Thresholds { get; } = new(options);

    public RootCauseScore FewPackets { get; } = new();

    public RootCauseScore FewBytes { get; } = new();

    public RootCauseScore United { get; } = new();

    /// <summary>The bins without an attack that the voting stage passes on to the signatures.</summary>
    public double CleanBinsVotedPercent => 100.0 * _anomalousCleanBins / _cleanBins;

    public void Score(AttackedTrace trace, SenatusTrace votes)
    {
        for (var bin = 0; bin < trace.Bins.Length; bin++)
        {
            var attack = trace.AttackIn(bin);
            var byPackets = votes.RootCause(bin, Heuristic.FewPackets, Thresholds);
            var byBytes = votes.RootCause(bin, Heuristic.FewBytes, Thresholds);
            FewPackets.Add(attack, RootCause.Of(byPackets));
            FewBytes.Add(attack, RootCause.Of(byBytes));
            United.Add(attack, RootCause.Of(byPackets), RootCause.Of(byBytes));
            if (attack is null)
            {
                _cleanBins++;
                _anomalousCleanBins += Enum.GetValues<Heuristic>().Any(each => votes.IsAnomalous(bin, each)) ? 1 : 0;
            }

            if (feedback != TrainingFeedback.Nothing && trace.LabelOf(bin) is { } label)
            {
                Thresholds.Teach(label);
            }

            if (feedback == TrainingFeedback.Verdicts)
            {
                TrainOnFalseAlarms(attack, byPackets, byBytes);
            }
        }
    }

    private void TrainOnFalseAlarms(TruthEvent? attack, params Signature?[] reports)
    {
        foreach (var report in reports.OfType<Signature>().DistinctBy(RootCause.Of))
        {
            if (RootCause.Of(report)?.Names(attack) == false)
            {
                Thresholds.Teach(new LabelledAnomaly(report.Kind, report.Intensity, IsAttack: false));
            }
        }
    }
}
