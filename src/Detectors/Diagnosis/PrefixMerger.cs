using Anomaly.Core;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>Merges prefixes into a wider one if they cover at least 60% of it. Others stay separate.</summary>
internal static class PrefixMerger
{
    /// <summary>Above a half, so that both halves of a joined prefix are affected.</summary>
    private const double LeastCoverage = 0.6;

    /// <returns>Prefixes that do not overlap, in order of address. Each given prefix lies in one of them.</returns>
    public static List<Prefix> Merge(IEnumerable<Prefix> prefixes)
    {
        var merged = new List<Prefix>();
        foreach (var family in WithoutNested(prefixes).GroupBy(prefix => prefix.First.IsV4))
        {
            MergeInto(merged, [.. family]);
        }

        return merged;
    }

    /// <summary>The share of a prefix's addresses that a narrower one holds.</summary>
    public static double ShareOf(Prefix part, Prefix whole) => Math.ScaleB(1, whole.Length - part.Length);

    private static List<Prefix> WithoutNested(IEnumerable<Prefix> prefixes)
    {
        var outermost = new List<Prefix>();
        foreach (var prefix in prefixes.OrderBy(prefix => prefix.First).ThenBy(prefix => prefix.Length))
        {
            if (outermost.Count == 0 || !outermost[^1].Contains(prefix))
            {
                outermost.Add(prefix);
            }
        }

        return outermost;
    }

    private static void MergeInto(List<Prefix> merged, Prefix[] sorted)
    {
        var cover = sorted[0].Cover(sorted[^1])!.Value;
        if (sorted.Sum(prefix => ShareOf(prefix, cover)) >= LeastCoverage)
        {
            merged.Add(cover);
            return;
        }

        var split = Array.FindIndex(sorted, cover.UpperHalf.Contains);
        MergeInto(merged, sorted[..split]);
        MergeInto(merged, sorted[split..]);
    }
}
