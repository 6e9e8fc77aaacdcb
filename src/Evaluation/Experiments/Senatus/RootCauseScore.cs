using Anomaly.Core;
using Anomaly.Detectors.Senatus;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Experiments.Senatus;

/// <summary>The attack that a method reports as the cause of an anomalous bin.</summary>
internal sealed record RootCause(IncidentKind Kind, Address? Source, Address? Target)
{
    public static RootCause? Of(Signature? signature) =>
        signature is null ? null : new RootCause(signature.Kind, signature.Source, signature.Target);

    public bool Names(TruthEvent? attack) =>
        Kind == attack?.Kind && Source == attack.Source?.First && (Kind.IsScan() || Target == attack.Target?.First);
}

/// <summary>Counts one method's root causes by the paper's metrics.</summary>
internal sealed class RootCauseScore
{
    private readonly List<(IncidentKind Kind, bool IsFound)> _attacks = [];
    private int _falseAlarms;

    /// <summary>The share of the attacks that were found with their kind and their addresses.</summary>
    public double FoundPercent => FoundPercentOf(_ => true);

    /// <summary>The share of the reports that were wrong.</summary>
    public double FalsePercent => 100.0 * _falseAlarms / (_falseAlarms + _attacks.Count(attack => attack.IsFound));

    public int Attacks => _attacks.Count;

    /// <summary>The indexes of the attacks that were found, in the order of scoring.</summary>
    public IEnumerable<int> Found => Enumerable.Range(0, Attacks).Where(attack => _attacks[attack].IsFound);

    public double FoundPercentOf(Func<IncidentKind, bool> isKind) =>
        100.0 * _attacks.Count(attack => isKind(attack.Kind) && attack.IsFound)
        / _attacks.Count(attack => isKind(attack.Kind));

    /// <summary>Scores one bin. As in the paper's union, it is a false alarm if any of its causes is wrong.</summary>
    public void Add(TruthEvent? attack, params RootCause?[] causes)
    {
        bool[] verdicts = [.. causes.OfType<RootCause>().Select(cause => cause.Names(attack))];
        _falseAlarms += verdicts.Contains(false) ? 1 : 0;
        if (attack is not null)
        {
            _attacks.Add((attack.Kind, verdicts.Contains(true)));
        }
    }
}
