using System.Collections.Concurrent;
using Anomaly.Host.Terminal;
using Anomaly.Simulation;

namespace Anomaly.Host.Evaluation;

/// <summary>The links of a scenario, one for each sampling rate and seed, scored without files.</summary>
internal sealed class ScenarioTrials
{
    private readonly SimulatedLink[] _links;

    public ScenarioTrials(string scenario, IEnumerable<ulong> seeds, IEnumerable<uint> rates, TimeSpan? duration)
    {
        try
        {
            _links = [.. rates.SelectMany(_ => seeds, (rate, seed) => Scenarios.Named(scenario, seed, rate, duration))];
        }
        catch (ArgumentException impossible)
        {
            throw new CommandException(ExitStatus.WrongUsage, impossible.Message);
        }
    }

    public IReadOnlyList<Trial> Run(Hearings hearings, TextWriter progress, CancellationToken cancellation)
    {
        var trials = new Trial[_links.Length];
        var done = 0;
        var limits = new ParallelOptions
        {
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        var oneByOne = Partitioner.Create(Enumerable.Range(0, _links.Length), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneByOne, limits, index =>
        {
            trials[index] = Score(_links[index], hearings);
            lock (trials)
            {
                progress.WriteLine($"anomaly: scored {++done} of {trials.Length} links");
            }
        });
        return trials;
    }

    private static Trial Score(SimulatedLink link, Hearings hearings)
    {
        var truth = link.Truth.Zip(link.Anomalies, (known, spec) => known with { Case = spec.Case });
        return Trial.Of(hearings.Of(link), [.. truth]) with { Link = link.Options };
    }
}
