using System.Collections.Concurrent;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Scoring;

/// <summary>Simulates and scores a scenario in memory, with one link for each sampling rate and seed.</summary>
internal sealed class ScenarioEvaluation
{
    private readonly SimulatedLink[] _links;

    /// <param name="customize">Changes the scenario's default options for a link.</param>
    /// <param name="duration">Null for the scenario's default.</param>
    /// <exception cref="EvaluationException">The scenario cannot have such a link.</exception>
    public ScenarioEvaluation(
        string scenario,
        IEnumerable<ulong> seeds,
        IEnumerable<uint> rates,
        Func<LinkOptions, LinkOptions> customize,
        TimeSpan? duration)
    {
        SimulatedLink LinkOf(uint rate, ulong seed) =>
            Scenarios.Named(
                scenario, customize(Scenarios.OptionsOf(scenario, seed) with { Sampling = rate }), duration);

        try
        {
            _links = [.. rates.SelectMany(_ => seeds, LinkOf)];
        }
        catch (ArgumentException impossible)
        {
            throw new EvaluationException(impossible.Message);
        }
    }

    public IReadOnlyList<ScoredInput> Run(EvaluationRunner runner, TextWriter progress, CancellationToken cancellation)
    {
        var scoredInputs = new ScoredInput[_links.Length];
        var done = 0;
        var limits = new ParallelOptions
        {
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        var oneByOne = Partitioner.Create(Enumerable.Range(0, _links.Length), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneByOne, limits, index =>
        {
            scoredInputs[index] = Score(_links[index], runner);
            lock (scoredInputs)
            {
                progress.WriteLine($"anomaly: scored {++done} of {scoredInputs.Length} links");
            }
        });
        return scoredInputs;
    }

    private static ScoredInput Score(SimulatedLink link, EvaluationRunner runner)
    {
        var truth = link.Truth.Zip(link.Anomalies, (known, spec) => known with { Case = spec.Case });
        return ScoredInput.Of(runner.Of(link), [.. truth]) with { Link = link.Options };
    }
}
