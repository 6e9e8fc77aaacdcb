using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Replay;

/// <summary>
/// Evaluates one partition on the caller's thread, in the same steps as the actors. Each method runs once, and each
/// method set has its own incident engine. This works because no method depends on an engine or on another method.
/// </summary>
internal sealed class SingleThreadPartition
{
    /// <summary>The name of the only partition of an input that is not split.</summary>
    public const string WholeInput = WholeInputName.Name;

    private readonly WarmUp _warmUp;
    private readonly MethodRunner[] _methods;
    private readonly MethodSetEngine[] _sets;

    /// <param name="methodSets">Subsets of the enabled methods; null for one set with all of them.</param>
    public SingleThreadPartition(
        string name, DetectionSettings settings, IEnumerable<IReadOnlyList<string>>? methodSets = null)
    {
        _warmUp = new WarmUp(settings.WarmUpBins);
        _methods =
            [.. settings.EnabledMethods.Select(method => new MethodRunner(method, Methods.Create(method, settings)))];
        _sets =
        [
            .. (methodSets ?? [settings.EnabledMethods]).Select(methods => new MethodSetEngine(
                new IncidentEngine(name, settings with { EnabledMethods = methods }),
                [.. methods.Select(method => Array.FindIndex(_methods, runner => runner.Name == method))])),
        ];
    }

    /// <summary>Called for each evaluated bin, with each method's suspects in it.</summary>
    public Action<BinSketch, IReadOnlyList<Suspect>[]>? Evaluated { get; init; }

    public PartitionHealth Health => _sets[0].Engine.Health with
    {
        FailedMethods = [.. _methods.Select(method => method.Failure).OfType<MethodFailure>()],
    };

    public AddressExplanation[] TakeExplanations() => _sets[0].Engine.TakeExplanations();

    /// <param name="quietUntil">Incidents end by this time, even if no bin has had any flows.</param>
    public void Evaluate(BinSketch[] bins, long? quietUntil = null)
    {
        foreach (var set in bins is [.., _] ? _sets : [])
        {
            set.Engine.Observe(bins[^1].End, bins[^1].Input, bins[^1].Groups.Baselines);
        }

        Evaluate(_warmUp.Pass(bins, inputEnded: false));
        foreach (var set in quietUntil is null ? [] : _sets)
        {
            set.Keep(set.Engine.EndQuiet(quietUntil!.Value));
        }
    }

    public void Evaluate(SampleBatch samples) => Array.ForEach(_sets, set => set.Keep(set.Engine.Decide(samples)));

    /// <returns>Each set's incidents in their last state, by start.</returns>
    public Incident[][] Finish()
    {
        Evaluate(_warmUp.Pass([], inputEnded: true));
        Array.ForEach(_sets, set => set.Keep(set.Engine.Finish()));
        return Array.ConvertAll(_sets, set => IncidentOrder.ByStart(set.Ended.Values));
    }

    private void Evaluate(ReadyBins ready)
    {
        if (ready is { Training: null, Bins: [] })
        {
            return;
        }

        var suspects = new IReadOnlyList<Suspect>[_methods.Length][];
        Parallel.For(0, _methods.Length, method => suspects[method] = _methods[method].Run(ready));
        Parallel.ForEach(_sets, set => set.Decide(ready, suspects));
        foreach (var (index, bin) in ready.Bins.Index())
        {
            Evaluated?.Invoke(bin, Array.ConvertAll(suspects, byBin => byBin[index]));
        }
    }

    /// <param name="Methods">Indexes into the enabled methods.</param>
    private sealed record MethodSetEngine(IncidentEngine Engine, int[] Methods)
    {
        public Dictionary<string, Incident> Ended { get; } = [];

        public void Decide(ReadyBins ready, IReadOnlyList<Suspect>[][] suspects)
        {
            if (ready.Training is { } warmUp)
            {
                Engine.Train(warmUp);
            }

            foreach (var (index, bin) in ready.Bins.Index())
            {
                Keep(Engine.Decide(bin, Methods.SelectMany(method => suspects[method][index])));
            }
        }

        public void Keep(IEnumerable<Incident> reports)
        {
            foreach (var report in reports.Where(report => report.State == IncidentState.Ended))
            {
                Ended[report.Id] = report;
            }
        }
    }
}
