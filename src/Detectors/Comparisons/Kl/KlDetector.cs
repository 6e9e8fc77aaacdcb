using Anomaly.Core;

namespace Anomaly.Detectors.Baselines.Kl;

/// <summary>A bin that <see cref="KlDetector"/> found anomalous.</summary>
/// <param name="Bin">The index of the anomalous bin.</param>
/// <param name="Values">The addresses and ports behind the alarm; none when traffic only went away.</param>
/// <param name="Flows">The bin's flows that have any of those values.</param>
public sealed record KlAlarm(int Bin, IReadOnlyList<FieldValue> Values, IReadOnlyList<Flow> Flows);

/// <summary>The Kullback-Leibler (KL) histogram method, which SENATUS and ADMIRE are compared with.</summary>
/// <remarks>
/// Each address and port field is counted in several histograms (clones), each with its own hash function. A bin is
/// anomalous when, in all clones of a field, the KL distance from the previous bin rises sharply. The suspect values
/// are those that fall into a suspect bucket in every clone. Thresholds come from the whole trace.
/// </remarks>
public static class KlDetector
{
    /// <summary>A distance needs two bins and its rise needs three, so evaluation starts at the third bin.</summary>
    private const int FirstEvaluatedBin = 2;

    private static readonly FlowField[] Fields =
        [FlowField.Source, FlowField.Destination, FlowField.SourcePort, FlowField.DestinationPort];

    /// <param name="bins">The flows of each bin, oldest first.</param>
    public static IReadOnlyList<KlAlarm> Detect(IReadOnlyList<IReadOnlyList<Flow>> bins, KlOptions options)
    {
        if (bins.Count <= FirstEvaluatedBin)
        {
            return [];
        }

        var clones = Fields.ToDictionary(field => field, field => ClonesOf(bins, field, options));
        var alarms = new List<KlAlarm>();
        for (var bin = FirstEvaluatedBin; bin < bins.Count; bin++)
        {
            var alarmed = Array.FindAll(Fields, field => clones[field].All(clone => clone.Alarms(bin)));
            if (alarmed.Length > 0)
            {
                FieldValue[] values = [.. alarmed.SelectMany(field => Suspects(bins[bin], bin, field, clones[field]))];
                var suspect = values.ToHashSet();
                var flows = bins[bin].Where(flow => alarmed.Any(field => suspect.Contains(FieldValue.Of(flow, field))));
                alarms.Add(new KlAlarm(bin, values, [.. flows]));
            }
        }

        return alarms;
    }

    private static HashedFieldHistogram[] ClonesOf(
        IReadOnlyList<IReadOnlyList<Flow>> bins, FlowField field, KlOptions options) =>
        [.. Enumerable.Range(0, options.Clones).Select(
            seed => new HashedFieldHistogram(bins, field, (ulong)seed, options))];

    private static IEnumerable<FieldValue> Suspects(
        IReadOnlyList<Flow> flows, int bin, FlowField field, HashedFieldHistogram[] clones)
    {
        var named = Array.ConvertAll(clones, clone => (Clone: clone, Buckets: clone.SuspectBuckets(bin)));
        return flows
            .Select(flow => FieldValue.Of(flow, field))
            .Where(value => named.All(each => each.Buckets.Contains(each.Clone.BucketOf(value))))
            .Distinct();
    }
}
