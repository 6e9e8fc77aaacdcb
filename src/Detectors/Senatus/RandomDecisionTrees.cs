using Anomaly.Core;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Senatus;

/// <summary>
/// Random decision trees over one attribute, an anomaly's intensity, after Fan, Wang, Yu and Ma, "Is Random Model
/// Better? On Its Accuracy and Efficiency".
/// </summary>
/// <remarks>
/// Each tree splits the range of intensities at random points, without looking at the labelled examples. The examples
/// only decide whether a leaf means "attack" or "false alarm". The learned threshold is the median, over all trees, of
/// the lowest intensity that means "attack".
/// </remarks>
internal static class RandomDecisionTrees
{
    private const int Trees = 31;
    private const int Height = 12;

    /// <summary>Splits are drawn on a log₂ scale, from 1 flow to 16 million flows.</summary>
    private const double Octaves = 24;

    /// <summary>
    /// Each leaf with more attacks than false alarms is a rule, "an attack from this intensity on", and a tree's
    /// threshold is the least of these bounds. Returns the median over the trees; infinity if most have no rule.
    /// </summary>
    public static double LeastIntensityOfAttack(IEnumerable<LabelledAnomaly> anomalies)
    {
        Example[] examples = [.. anomalies.Select(each => new Example(Math.Log2(each.Intensity), each.IsAttack))];
        var bounds = Enumerable.Range(0, Trees).Select(tree => LeastBound(TreeNode.RootOf(tree), examples) ?? Octaves);
        var median = RobustStats.MedianOf(bounds);
        return median < Octaves ? Math.Pow(2, median) : double.PositiveInfinity;
    }

    /// <summary>Grows only the branches that examples reach.</summary>
    private static double? LeastBound(TreeNode node, Example[] examples)
    {
        if (examples.Length == 0 || node.Depth == Height)
        {
            return 2 * examples.Count(example => example.IsAttack) > examples.Length ? node.From : null;
        }

        var (lower, upper) = node.Split();
        return LeastBound(lower, Array.FindAll(examples, example => example.Octave < upper.From))
            ?? LeastBound(upper, Array.FindAll(examples, example => example.Octave >= upper.From));
    }

    private readonly record struct Example(double Octave, bool IsAttack);

    /// <param name="Seed">Decides every split below the node, so that all machines grow the same trees.</param>
    private readonly record struct TreeNode(ulong Seed, double From, double To, int Depth)
    {
        public static TreeNode RootOf(int tree) => new(StableHash.Combine(0, (ulong)tree), From: 0, Octaves, Depth: 0);

        public (TreeNode Lower, TreeNode Upper) Split()
        {
            var at = From + ((To - From) * Seed / ulong.MaxValue);
            return (
                new TreeNode(StableHash.Combine(Seed, 0), From, at, Depth + 1),
                new TreeNode(StableHash.Combine(Seed, 1), at, To, Depth + 1));
        }
    }
}
