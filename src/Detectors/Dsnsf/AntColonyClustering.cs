using Anomaly.Core;

namespace Anomaly.Detectors.Dsnsf;

internal readonly record struct ValueCluster(double Centre, int Size);

/// <summary>Clusters numbers by ant colony optimization.</summary>
/// <remarks>
/// Each ant assigns every value to a random cluster, with a probability proportional to the pheromone between the two.
/// A local search then moves each value to the nearest centre. After each round some pheromone evaporates, and the best
/// solution so far adds more.
/// </remarks>
internal sealed class AntColonyClustering(double[] values, int clusters, ulong seed)
{
    private const int Ants = 4;
    private const int MaxRounds = 10;
    private const int RoundsWithoutGain = 2;
    private const int LocalSearchSteps = 2;
    private const double Evaporation = 0.3;

    private readonly double[] _pheromone = [.. Enumerable.Repeat(1.0, values.Length * clusters)];
    private readonly ValueCluster[] _clusters = new ValueCluster[clusters];
    private ulong _random = seed;

    public ValueCluster[] Cluster()
    {
        var best = new int[values.Length];
        var solution = new int[values.Length];
        var bestCost = double.PositiveInfinity;
        var lastGain = 0;
        for (var round = 0; round < MaxRounds && round - lastGain <= RoundsWithoutGain; round++)
        {
            for (var ant = 0; ant < Ants; ant++)
            {
                Build(solution);
                SearchLocally(solution);
                if (CostOf(solution) is var cost && cost < bestCost)
                {
                    (best, solution, bestCost, lastGain) = (solution, best, cost, round);
                }
            }

            LayPheromone(best);
        }

        FindCentres(best);
        return Array.FindAll(_clusters, cluster => cluster.Size > 0);
    }

    private void Build(int[] solution)
    {
        for (var value = 0; value < solution.Length; value++)
        {
            var trails = _pheromone.AsSpan(value * clusters, clusters);
            double total = 0;
            foreach (var trail in trails)
            {
                total += trail;
            }

            _random = StableHash.Combine(_random, 1);
            var draw = total * (_random >> 11) / (1UL << 53);
            var cluster = 0;
            while (cluster < clusters - 1 && (draw -= trails[cluster]) >= 0)
            {
                cluster++;
            }

            solution[value] = cluster;
        }
    }

    /// <summary>Moves each value to the nearest centre.</summary>
    private void SearchLocally(int[] solution)
    {
        for (var step = 0; step < LocalSearchSteps; step++)
        {
            FindCentres(solution);
            for (var value = 0; value < solution.Length; value++)
            {
                for (var cluster = 0; cluster < clusters; cluster++)
                {
                    if (_clusters[cluster].Size > 0 && Distance(value, cluster) < Distance(value, solution[value]))
                    {
                        solution[value] = cluster;
                    }
                }
            }
        }
    }

    /// <summary>The objective J: the sum of the distances from each value to its centre.</summary>
    private double CostOf(int[] solution)
    {
        FindCentres(solution);
        double cost = 0;
        for (var value = 0; value < solution.Length; value++)
        {
            cost += Distance(value, solution[value]);
        }

        return cost;
    }

    private void LayPheromone(int[] best)
    {
        for (var trail = 0; trail < _pheromone.Length; trail++)
        {
            var isOnPath = best[trail / clusters] == trail % clusters;
            _pheromone[trail] = ((1 - Evaporation) * _pheromone[trail]) + (isOnPath ? 1 : 0);
        }
    }

    private void FindCentres(int[] solution)
    {
        Array.Clear(_clusters);
        for (var value = 0; value < solution.Length; value++)
        {
            var (centre, size) = _clusters[solution[value]];
            _clusters[solution[value]] = new ValueCluster(centre + ((values[value] - centre) / (size + 1)), size + 1);
        }
    }

    private double Distance(int value, int cluster) => Math.Abs(values[value] - _clusters[cluster].Centre);
}
